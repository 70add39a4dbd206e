package io.fsgd.model.transfer;

import static io.fsgd.model.ModelException.invalid;

import io.fsgd.learn.Learner;
import io.fsgd.learn.State;
import io.fsgd.model.Body;
import io.fsgd.model.Documents;
import io.fsgd.model.LimitSettings;
import io.fsgd.model.ModelException;
import io.fsgd.model.Names;
import io.fsgd.model.cache.LiveModel;
import io.fsgd.model.cache.Loader;
import io.fsgd.model.catalog.ModelDescription;
import io.fsgd.model.catalog.Models;
import io.fsgd.model.definition.Blueprint;
import io.fsgd.model.definition.Definition;
import io.fsgd.store.codec.StateCodec;
import io.fsgd.store.codec.StateFormatException;
import io.fsgd.store.codec.StateJson;
import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;
import tools.jackson.databind.JsonNode;

/** Moves whole models out and in. Nothing in an imported document is trusted. */
@Service
public final class Exports {
    private final Loader loader;
    private final Models models;
    private final Documents documents;
    private final int maxBytes;

    private record Checked(
            Blueprint blueprint,
            long version,
            long observations,
            @Nullable State state) {}

    Exports(Loader loader, Models models, Documents documents, LimitSettings limits) {
        this.loader = loader;
        this.models = models;
        this.documents = documents;
        this.maxBytes = Math.toIntExact(limits.importSize().toBytes());
    }

    public Export export(String name) {
        LiveModel model = loader.load(name);
        return new Export(
                Export.FORMAT,
                Export.FORMAT_VERSION,
                model.blueprint().definition(),
                model.head().observations(),
                model.head().version(),
                model.learner() == null ? null : tables(model.learner()),
                model.learner() == null
                        ? null
                        : StateJson.toJson(model.learner().state()));
    }

    /** Creates a model under {@code name}, whatever the document's own name for it. */
    public ModelDescription importAs(String name, InputStream body) throws IOException {
        Names.check("name", name);
        Checked model;
        try (Body document = new Body(body)) {
            if (!document.repeatable() && !document.makeRepeatable(maxBytes)) {
                throw oversized();
            }
            model = check(name, document);
        }
        byte[] state = model.state() == null ? new byte[0] : StateCodec.encode(model.state());
        return models.create(model.blueprint(), model.version(), model.observations(), state);
    }

    /** One at a time, and only once it has arrived, because a document's tree takes several times its size. */
    private synchronized Checked check(String name, Body document) throws IOException {
        byte[] bytes = document.open().readAllBytes();
        if (bytes.length > maxBytes) {
            throw oversized();
        }
        JsonNode tree = documents.parse(bytes, ModelException.Kind.INVALID);
        checkFormat(tree);
        Export export = documents.bind(tree, Export.class);
        Definition definition = export.definition();
        if (definition == null) {
            throw invalid("The document has no 'definition'.");
        }
        Blueprint blueprint = Blueprint.of(definition.with(name, definition.features()));
        long observations = count("observations", export.observations());
        State state = state(blueprint, export, observations);
        return new Checked(blueprint, count("version", export.version()), observations, state);
    }

    /** Comes first, because a later format may have fields that this one would refuse for the wrong reason. */
    private static void checkFormat(JsonNode tree) {
        if (!tree.path("format").isString()
                || !tree.path("format").stringValue().equals(Export.FORMAT)) {
            throw invalid("This is not an exported model: its 'format' is not \"" + Export.FORMAT + "\".");
        }
        JsonNode version = tree.path("formatVersion");
        if (!version.isInt() || version.intValue() != Export.FORMAT_VERSION) {
            throw invalid("The document's 'formatVersion' is "
                    + (version.isMissingNode() ? "missing" : Names.quote(version.toString()))
                    + ", and this service reads version " + Export.FORMAT_VERSION + ".");
        }
    }

    private static long count(String field, @Nullable Long value) {
        if (value == null || value < 0 || value > State.MAX_COUNT) {
            throw invalid("The document's '" + field + "' is " + (value == null ? "missing" : value)
                    + "; it must be a whole number from 0 to " + State.MAX_COUNT + ".");
        }
        return value;
    }

    private static @Nullable State state(Blueprint blueprint, Export export, long observations) {
        JsonNode json = export.state();
        boolean absent = json == null || json.isNull();
        if (absent && observations == 0) {
            return null;
        }
        if (json == null || absent || observations == 0 || blueprint.infers()) {
            throw invalid("The document is inconsistent: a model that has learned has 'observations' above 0, a"
                    + " 'state' and 'features', and one that has not has no 'state'.");
        }
        Learner learner;
        try {
            learner = blueprint.method().restore(blueprint.spec(), StateJson.fromJson(json));
        } catch (StateFormatException e) {
            throw invalid(String.valueOf(e.getMessage()));
        }
        if (learner.observations() != observations) {
            throw invalid("The document is inconsistent: 'observations' is " + observations + ", and its state has "
                    + learner.observations() + ".");
        }
        JsonNode given = export.tables();
        if (given != null && !given.isNull() && !given.equals(Exports::compare, tables(learner))) {
            throw invalid("The document is inconsistent: its 'tables' are not those of its 'state'. They are only for"
                    + " reading, so leave them as they were or leave them out.");
        }
        return learner.state();
    }

    private static @Nullable JsonNode tables(Learner learner) {
        State tables = learner.predictor().tables();
        return tables == null ? null : StateJson.toJson(tables);
    }

    /** Takes 1 and 1.0 for the same. */
    private static int compare(JsonNode a, @Nullable JsonNode b) {
        return a.equals(b) || (b != null && a.isNumber() && b.isNumber() && a.doubleValue() == b.doubleValue()) ? 0 : 1;
    }

    private ModelException oversized() {
        return invalid("The document is larger than " + maxBytes + " bytes (fsgd.limits.import-size).");
    }
}
