package io.fsgd.api.contract;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.core.converter.AnnotatedType;
import io.swagger.v3.core.converter.ModelConverter;
import io.swagger.v3.core.converter.ModelConverterContext;
import io.swagger.v3.core.util.Json;
import io.swagger.v3.core.util.RefUtils;
import io.swagger.v3.oas.models.media.Schema;
import java.lang.reflect.RecordComponent;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/** Marks as required, in the contract, each component of a record that cannot be null. */
@Component
final class RequiredComponents implements ModelConverter {

    @Override
    public @Nullable Schema<?> resolve(
            AnnotatedType type, ModelConverterContext context, Iterator<ModelConverter> chain) {
        Schema<?> resolved = chain.hasNext() ? chain.next().resolve(type, context, chain) : null;
        Class<?> raw = Json.mapper().constructType(type.getType()).getRawClass();
        if (resolved != null && raw.isRecord()) {
            Schema<?> schema = resolved.get$ref() == null
                    ? resolved
                    : context.getDefinedModels()
                            .get(RefUtils.extractSimpleName(resolved.get$ref()).getLeft());
            if (schema != null) {
                require(raw, schema);
            }
        }
        return resolved;
    }

    private static void require(Class<?> record, Schema<?> schema) {
        for (RecordComponent component : record.getRecordComponents()) {
            boolean listed =
                    schema.getRequired() != null && schema.getRequired().contains(component.getName());
            if (component.getAccessor().isAnnotationPresent(JsonUnwrapped.class)) {
                require(component.getType(), schema);
            } else if (!listed && !component.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
                schema.addRequiredItem(component.getName());
            }
        }
    }
}
