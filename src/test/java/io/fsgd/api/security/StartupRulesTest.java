package io.fsgd.api.security;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.mock.env.MockEnvironment;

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
                "server.address=0.0.0.0 fsgd.security.allow-unauthenticated=true"
            })
    void startsOnLoopbackOrWithKeysOrWhenToldTo(String settings) {
        assertThatCode(() -> check(settings)).doesNotThrowAnyException();
    }

    @Test
    void refusesAKeyThatCannotBeSentWithoutShowingIt() {
        SecuritySettings settings = new SecuritySettings(List.of(), List.of("top secret"), false, List.of());

        assertThatThrownBy(() -> new ApiKeys(settings))
                .hasMessageContaining("fsgd.security.write-keys")
                .hasMessageNotContaining("secret");
        assertThat(settings.toString()).doesNotContain("secret");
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
