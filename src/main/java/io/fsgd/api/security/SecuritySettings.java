package io.fsgd.api.security;

import java.util.List;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Who may call the service.
 *
 * @param allowUnauthenticated lets a service with no keys listen beyond loopback
 * @param allowedHosts the names, besides localhost, under which a service with no keys answers
 */
@ConfigurationProperties("fsgd.security")
record SecuritySettings(
        @DefaultValue List<String> readKeys,
        @DefaultValue List<String> writeKeys,
        boolean allowUnauthenticated,
        @DefaultValue List<String> allowedHosts) {

    SecuritySettings {
        readKeys = withoutBlanks(readKeys);
        writeKeys = withoutBlanks(writeKeys);
        allowedHosts = withoutBlanks(allowedHosts);
    }

    boolean hasKeys() {
        return !readKeys.isEmpty() || !writeKeys.isEmpty();
    }

    @Override
    public String toString() {
        return readKeys.size() + " read keys and " + writeKeys.size() + " write keys";
    }

    private static List<String> withoutBlanks(List<String> values) {
        return values.stream()
                .map(String::strip)
                .filter(value -> !value.isEmpty())
                .toList();
    }
}
