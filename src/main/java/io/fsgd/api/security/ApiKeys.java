package io.fsgd.api.security;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.authority.AuthorityUtils;

/** The configured keys, and what each allows. No key ever enters an {@link Authentication}, which may be logged. */
final class ApiKeys {
    static final String READ = "read";
    static final String WRITE = "write";

    private static final Authentication READER = holder("reader", READ);
    private static final Authentication WRITER = holder("writer", READ, WRITE);

    private final List<byte[]> readKeys;
    private final List<byte[]> writeKeys;

    ApiKeys(SecuritySettings settings) {
        readKeys = bytes(settings.readKeys(), "fsgd.security.read-keys");
        writeKeys = bytes(settings.writeKeys(), "fsgd.security.write-keys");
    }

    @Nullable
    Authentication holderOf(String key) {
        byte[] offered = key.getBytes(StandardCharsets.UTF_8);
        if (contains(writeKeys, offered)) {
            return WRITER;
        }
        return contains(readKeys, offered) ? READER : null;
    }

    private static boolean contains(List<byte[]> keys, byte[] offered) {
        boolean found = false;
        for (byte[] key : keys) {
            // The time this takes depends on the length of its first argument alone.
            found |= MessageDigest.isEqual(offered, key);
        }
        return found;
    }

    private static List<byte[]> bytes(List<String> keys, String setting) {
        if (!keys.stream().allMatch(key -> key.matches("[!-~]+"))) {
            throw new FailureAnalyzedException(
                    "A key in " + setting + " holds a space or a character outside ASCII, so no client could send it.",
                    "Separate keys with commas, and make each with a command such as 'openssl rand -hex 32'.");
        }
        return keys.stream().map(key -> key.getBytes(StandardCharsets.UTF_8)).toList();
    }

    private static Authentication holder(String name, String... authorities) {
        return UsernamePasswordAuthenticationToken.authenticated(
                name, null, AuthorityUtils.createAuthorityList(authorities));
    }
}
