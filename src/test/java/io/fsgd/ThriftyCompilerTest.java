package io.fsgd;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ThriftyCompilerTest {

    @Test
    void theDirectiveLastsOnlyAsLongAsTheStart() {
        String before = directives();

        ThriftyCompiler.during(() -> eventually().until(() -> directives().contains("org/springframework/")));

        assertThat(directives()).isEqualTo(before);
    }

    @Test
    void aFailedStartIsReportedAsItself() {
        String before = directives();
        RuntimeException failure = new IllegalStateException("The port is taken.");

        assertThatThrownBy(() -> ThriftyCompiler.during(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(directives()).isEqualTo(before);
    }

    private static String directives() {
        return ThriftyCompiler.command("compilerDirectivesPrint");
    }
}
