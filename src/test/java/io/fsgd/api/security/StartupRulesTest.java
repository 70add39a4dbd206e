package io.fsgd.api.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.api.security.SecuritySettings.ScopedKey;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.SystemEnvironmentPropertySource;
import org.springframework.mock.env.MockEnvironment;

@Execution(ExecutionMode.SAME_THREAD)
class StartupRulesTest {

    @ParameterizedTest
    @ValueSource(
            strings = {
                "server.address=0.0.0.0",
                "server.address=::",
                "server.address=",
                "server.address=0.0.0.0 fsgd.security.write-keys=,",
                "server.address=127.0.0.1 management.server.port=9090"
            })
    void refusesToListenBeyondLoopbackWithNoKeys(String settings) {
        assertThatThrownBy(() -> check(settings)).hasMessageContaining("server.address is not a loopback address");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "server.address=127.0.0.1",
                "server.address=::1",
                "server.address=0.0.0.0 fsgd.security.write-keys=k",
                "server.address=0.0.0.0 fsgd.security.read-keys=k",
                "server.address=0.0.0.0 fsgd.security.scoped-keys[0].key=k",
                "server.address=0.0.0.0 fsgd.security.allow-unauthenticated=true"
            })
    void startsOnLoopbackOrWithKeysOrWhenToldTo(String settings) {
        assertThatCode(() -> check(settings)).doesNotThrowAnyException();
    }

    @Test
    void refusesAKeyThatCannotBeSentWithoutShowingIt() {
        SecuritySettings settings = new SecuritySettings(List.of(), List.of("top secret"), List.of(), false, List.of());

        assertThatThrownBy(() -> new ApiKeys(settings))
                .hasMessageContaining("fsgd.security.write-keys")
                .hasMessageNotContaining("secret");
        assertThat(settings.toString()).doesNotContain("secret");
    }

    @ParameterizedTest
    @CsvSource({
        "'', shop-*, read, [0].key is missing",
        "secret and more, shop-*, read, [0].key holds a space",
        "secret-writer, shop-*, read, [0].key is also a read key or a write key",
        "secret, '', read, [0].models is missing",
        "secret, shop-.+, read, [0].models is missing",
        "secret, shop-*, '', [0].access is missing",
        "secret, shop-*, secret, [0].access is missing or unknown"
    })
    void refusesAFaultyScopedKeyWithoutShowingIt(String key, String models, String access, String reason) {
        ScopedKey scoped = new ScopedKey(key, List.of(models), access);
        SecuritySettings settings =
                new SecuritySettings(List.of(), List.of("secret-writer"), List.of(scoped), false, List.of());

        assertThatThrownBy(() -> new ApiKeys(settings))
                .hasMessageContaining(reason)
                .hasMessageNotContaining("secret");
    }

    @ParameterizedTest
    @ValueSource(strings = {"FSGD_SECURITY_SCOPEDKEYS_0_", "FSGD_SECURITY_SCOPED_KEYS_0_"})
    void scopedKeysCanComeFromTheEnvironment(String prefix) {
        MockEnvironment environment = new MockEnvironment();
        environment
                .getPropertySources()
                .addFirst(new SystemEnvironmentPropertySource(
                        "systemEnvironment",
                        Map.of(prefix + "KEY", "k", prefix + "MODELS", "a-*,b", prefix + "ACCESS", "read")));

        assertThat(Binder.get(environment)
                        .bindOrCreate("fsgd.security", SecuritySettings.class)
                        .scopedKeys())
                .containsExactly(new ScopedKey("k", List.of("a-*", "b"), "read"));
    }

    private static void check(String settings) {
        MockEnvironment environment = new MockEnvironment();
        for (String setting : settings.split(" ", -1)) {
            String[] nameAndValue = setting.split("=", 2);
            environment.setProperty(nameAndValue[0], nameAndValue[1]);
        }
        Exposure.check(Binder.get(environment).bindOrCreate("fsgd.security", SecuritySettings.class), environment);
    }
}
