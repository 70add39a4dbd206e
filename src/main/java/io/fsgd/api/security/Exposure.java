package io.fsgd.api.security;

import java.net.InetAddress;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.diagnostics.FailureAnalyzedException;
import org.springframework.core.env.Environment;

/** Keeps a service with no keys from being opened to the network by accident. */
final class Exposure {

    private Exposure() {}

    static void check(SecuritySettings settings, Environment environment) {
        if (settings.hasKeys() || settings.allowUnauthenticated()) {
            return;
        }
        Binder binder = Binder.get(environment);
        requireLoopback(binder, "server.address");
        if (binder.bind("management.server.port", Integer.class).orElseGet(() -> -1) >= 0) {
            requireLoopback(binder, "management.server.address");
        }
    }

    private static void requireLoopback(Binder binder, String setting) {
        // With no address a server listens on all of them.
        if (!binder.bind(setting, InetAddress.class)
                .map(InetAddress::isLoopbackAddress)
                .orElseGet(() -> false)) {
            throw new FailureAnalyzedException(
                    setting + " is not a loopback address and there are no API keys, so anyone who can reach this"
                            + " machine could use the service.",
                    "Set fsgd.security.write-keys (FSGD_SECURITY_WRITE_KEYS) to a long random string. If something"
                            + " else keeps strangers out, set fsgd.security.allow-unauthenticated=true instead.");
        }
    }
}
