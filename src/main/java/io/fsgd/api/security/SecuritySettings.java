package io.fsgd.api.security;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who may call the service.
 *
 * @param scopedKeys keys that reach only some models
 * @param allowUnauthenticated lets a service with no keys listen beyond loopback
 * @param allowedHosts the names, besides localhost, under which a service with no keys answers
 */
@ConfigurationProperties("fsgd.security")
record SecuritySettings(
        @DefaultValue List<String> readKeys,
        @DefaultValue List<String> writeKeys,
        @DefaultValue List<ScopedKey> scopedKeys,
        boolean allowUnauthenticated,
        @DefaultValue List<String> allowedHosts) {

    /**
     * A key for some models. {@link ApiKeys} checks the fields, because the binder's own complaints would quote a key.
     *
     * @param models patterns of names, in which {@code *} stands for any characters
     * @param access {@code predict}, {@code read} or {@code write}
     */
    record ScopedKey(
            @DefaultValue("") String key,
            @DefaultValue List<String> models,
            @DefaultValue("") String access) {

        ScopedKey {
            key = key.strip();
            models = withoutBlanks(models);
            access = access.strip();
        }

        @Override
        public String toString() {
            return "a key that may " + access + " " + models;
        }
    }

    SecuritySettings {
        readKeys = withoutBlanks(readKeys);
        writeKeys = withoutBlanks(writeKeys);
        allowedHosts = withoutBlanks(allowedHosts);
    }

    boolean hasKeys() {
        return !readKeys.isEmpty() || !writeKeys.isEmpty() || !scopedKeys.isEmpty();
    }

    @Override
    public String toString() {
        return readKeys.size() + " read keys, " + writeKeys.size() + " write keys and " + scopedKeys.size()
                + " scoped keys";
    }

    private static List<String> withoutBlanks(List<String> values) {
        return values.stream()
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .toList();
    }
}
