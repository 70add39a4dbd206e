package io.fsgd;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

@Execution(ExecutionMode.SAME_THREAD)
class ThriftyCompilerTest {

    @Test
    void onlyTheSolversDirectiveOutlastsTheStart() {
        ThriftyCompiler.during(() -> eventually().until(() -> directives().contains("org/springframework/")));

        assertThat(directives()).contains("io/fsgd/learn/auto/").doesNotContain("org/springframework/");
    }

    @Test
    void aFailedStartIsReportedAsItself() {
        RuntimeException failure = new IllegalStateException("The port is taken.");

        assertThatThrownBy(() -> ThriftyCompiler.during(() -> {
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(directives()).doesNotContain("org/springframework/");
    }

    private static String directives() {
        return ThriftyCompiler.command("compilerDirectivesPrint");
    }
}
