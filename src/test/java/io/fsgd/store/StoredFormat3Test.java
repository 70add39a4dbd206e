package io.fsgd.store;

import io.fsgd.testing.Fixtures;
import java.util.Collection;
import org.springframework.test.context.DynamicPropertyRegistry;
import org.springframework.test.context.DynamicPropertySource;
import tools.jackson.databind.JsonNode;

class StoredFormat3Test extends StoredDatabase {
    private static final JsonNode STORED = Fixtures.format3();

    StoredFormat3Test() {
        super(STORED);
    }

    @DynamicPropertySource
    static void startOnTheStoredDatabase(DynamicPropertyRegistry settings) {
        start(STORED, "3", settings);
    }

    static Collection<String> models() {
        return STORED.get("models").propertyNames();
    }
}
