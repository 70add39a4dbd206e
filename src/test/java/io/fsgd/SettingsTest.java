package io.fsgd;

import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.mock.env.MockEnvironment;

class SettingsTest {

    @ParameterizedTest
    @CsvSource({
        "LimitSettings, fsgd.limits.columns, 2",
        "LimitSettings, fsgd.limits.json-depth, 8",
        "LimitSettings, fsgd.limits.categories, 1",
        "LimitSettings, fsgd.limits.curve-points, 2",
        "LimitSettings, fsgd.limits.models, 1",
        "LimitSettings, fsgd.limits.snapshots, 0",
        "LimitSettings, fsgd.limits.uploads, 1",
        "LimitSettings, fsgd.limits.waiting-writes, 1",
        "LimitSettings, fsgd.limits.label-rows, 1",
        "RetentionSettings, fsgd.retention.automatic-snapshots, 0"
    })
    void aNumberBelowItsLeastIsRefusedByName(String settings, String name, int least) {
        assertThatCode(() -> bind("model." + settings, name, least)).doesNotThrowAnyException();
        assertThatThrownBy(() -> bind("model." + settings, name, least - 1))
                .hasRootCauseMessage("%s is %d, and must be at least %d.", name, least - 1, least);
    }

    @Test
    void deadLettersMayNotGoToTheTopicThatIsRead() {
        assertThatThrownBy(() -> bind("kafka.KafkaSettings", "fsgd.kafka.dead-letter-topic", "fsgd-observations"))
                .hasRootCauseMessage("fsgd.kafka.dead-letter-topic must differ from fsgd.kafka.topic.");
    }

    private static void bind(String settings, String name, Object value) throws ClassNotFoundException {
        Class<?> type = Class.forName("io.fsgd." + settings);
        Binder.get(new MockEnvironment().withProperty(name, value.toString()))
                .bindOrCreate(type.getAnnotation(ConfigurationProperties.class).value(), type);
    }
}
