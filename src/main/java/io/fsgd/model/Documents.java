package io.fsgd.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import io.fsgd.model.ModelException.Kind;
import java.io.IOException;
import java.io.InputStream;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.stereotype.Component;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.StreamReadFeature;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.DeserializationFeature;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.MapperFeature;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;
import tools.jackson.databind.json.JsonMapper;

/** Reads and writes the JSON documents that are not rows. Reading is strict, and says in plain words what is wrong. */
@Component
public final class Documents {
    private static final int MAX_BYTES = 1 << 20;

    /** A tree of this many numbers takes about 120 MB. */
    private static final long MAX_TOKENS = 4_000_000;

    private final JsonMapper mapper;
    private final int maxDepth;

    @Autowired
    Documents(LimitSettings limits) {
        this(limits.jsonDepth());
    }

    /** For use without Spring, as in the Spark job. */
    public Documents(int maxDepth) {
        this.maxDepth = maxDepth;
        JsonFactory factory = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(maxDepth)
                        .maxTokenCount(MAX_TOKENS)
                        .build())
                .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                .enable(StreamWriteFeature.USE_FAST_DOUBLE_WRITER)
                .build();
        mapper = JsonMapper.builder(factory)
                .enable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
                .disable(DeserializationFeature.ACCEPT_FLOAT_AS_INT)
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .changeDefaultPropertyInclusion(include -> include.withValueInclusion(JsonInclude.Include.NON_NULL))
                .build();
    }

    /** Reads a request's body of at most a megabyte. */
    public <T> T read(InputStream body, Class<T> type) throws IOException {
        byte[] bytes = body.readNBytes(MAX_BYTES + 1);
        if (bytes.length > MAX_BYTES) {
            throw new ModelException(Kind.TOO_LARGE, "The body is larger than the 1 MB that this route takes.");
        }
        return bind(parse(bytes, Kind.MALFORMED), type);
    }

    /** Parses one JSON object, and refuses anything else as the given kind. */
    public JsonNode parse(byte[] bytes, Kind refusal) {
        try {
            JsonNode tree = mapper.readTree(bytes);
            if (!tree.isObject()) {
                throw new ModelException(refusal, "The body must be one JSON object.");
            }
            return tree;
        } catch (StreamConstraintsException e) {
            throw ModelException.invalid("The JSON is nested more than " + maxDepth + " deep, has more than "
                    + MAX_TOKENS + " values, or has a value that is too long.");
        } catch (JacksonException e) {
            throw notJson(e, refusal);
        }
    }

    /** Tells the user where and why the parser gave up. */
    public static ModelException notJson(JacksonException e, Kind refusal) {
        TokenStreamLocation at = e.getLocation();
        String place = at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr();
        // The parser's advice on its own settings means nothing to a user.
        String fault = e.getOriginalMessage().split(" \\((start marker|for |bound as)|: enable|`", 2)[0];
        return new ModelException(refusal, "The body is not valid JSON" + place + ": " + fault + ".");
    }

    public <T> T bind(JsonNode tree, Class<T> type) {
        try {
            return mapper.treeToValue(tree, type);
        } catch (UnrecognizedPropertyException e) {
            throw ModelException.invalid("There is no field " + Names.quote(path(e)) + "; the fields there are "
                    + sorted(e.getKnownPropertyIds()) + ".");
        } catch (MismatchedInputException e) {
            throw ModelException.invalid(
                    Names.quote(path(e)) + " is " + found(e) + "; give " + kind(e.getTargetType()) + ".");
        } catch (JacksonException e) {
            throw ModelException.invalid(Names.quote(path(e)) + " holds a value that is out of range.");
        }
    }

    public String write(Object value) {
        return mapper.writeValueAsString(value);
    }

    /** Reads what {@link #write} wrote. */
    public <T> T readStored(String json, Class<T> type) {
        return mapper.readValue(json, type);
    }

    private static String path(JacksonException e) {
        return e.getPath().stream()
                .map(step ->
                        step.getPropertyName() == null ? "[" + step.getIndex() + "]" : "." + step.getPropertyName())
                .collect(Collectors.joining())
                .replaceFirst("^\\.", "");
    }

    private static String found(MismatchedInputException e) {
        return e.processor() instanceof JsonParser parser && parser.currentToken() != null
                ? switch (parser.currentToken()) {
                    case VALUE_STRING -> "a string";
                    case START_ARRAY -> "a list";
                    case START_OBJECT -> "an object";
                    default -> parser.getString();
                }
                : "of the wrong type";
    }

    private static String kind(@Nullable Class<?> type) {
        if (type == String.class) {
            return "a string";
        }
        if (type == Double.class) {
            return "a number";
        }
        if (type == Integer.class || type == Long.class) {
            return "a whole number";
        }
        return type != null && List.class.isAssignableFrom(type) ? "a list" : "an object";
    }

    private static String sorted(@Nullable Collection<Object> names) {
        return Objects.requireNonNullElse(names, List.of()).stream()
                .map(String::valueOf)
                .sorted()
                .collect(Collectors.joining(", "));
    }
}
