package io.fsgd.learn.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.fsgd.learn.Extrapolation;
import io.fsgd.learn.Feature;
import io.fsgd.learn.FeatureType;
import io.fsgd.learn.Forgetting;
import io.fsgd.learn.Interactions;
import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.ModelSpec;
import io.fsgd.learn.Monotonicity;
import io.fsgd.learn.Streams;
import io.fsgd.learn.loss.Losses;
import io.fsgd.learn.loss.SquaredLoss;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PaperMethodsTest {

    @Test
    void constantsDefaultToThoseOfThePapersExperiments() {
        assertThat(Streams.method("type=sieve").settings())
                .hasToString("{type=sieve, a=3.0, b=1.0, s=2.0, omega=2.0, growth=0.21, basis=trigonometric,"
                        + " structure=additive, stepCap=true}");
    }

    @ParameterizedTest
    @ValueSource(strings = {"fsgd", "fsgd schedule=three-stage", "fsgd schedule=polynomial", "lepski", "sieve s=1"})
    void reportedSettingsDefineTheSameLearner(String type) {
        Map<String, Object> settings = Streams.method("type=" + type).settings();
        assertThat(PaperMethods.parse(settings)).isEqualTo(Streams.method("type=" + type));
    }

    @ParameterizedTest
    @CsvSource({
        "type=fsgd a=0, learner.a is 0.0",
        "type=fsgd b=-1, learner.b is -1.0",
        "type=fsgd s=0, a smoothness above 0",
        "type=fsgd scaling=minmax, 'none, auto'",
        "type=fsgd a=big, give a number",
        "type=fsgd stepCap=1, give true or false",
        "type=fsgd basis=spline, 'trigonometric, cosine, haar'",
        "type=fsgd schedule=fast, 'fixed, three-stage, polynomial'",
        "type=fsgd a1=1, learner.a1 does not apply to fsgd with the fixed schedule",
        "type=fsgd schedule=three-stage a=1, learner.a does not apply",
        "type=fsgd schedule=polynomial b=1, learner.b does not apply",
        "type=fsgd schedule=polynomial s=0.5, more than 0.5",
        "type=fsgd s=0.1, past its limit of 10000 terms per feature",
        "type=fsgd b=1e12, past its limit",
        "type=lepski s=2, learner.s does not apply to lepski",
        "type=lepski sMin=3 sMax=2, no more than sMax",
        "type=lepski structure=tensor, defined for additive models",
        "type=sieve schedule=fixed, learner.schedule does not apply to sieve",
        "type=sieve omega=0.5, finite sum",
        "type=sieve growth=1, between 0 and 1",
        "type=sieve growth=0.9, a smaller 'growth'"
    })
    void settingsThatMakeNoSenseAreRefusedWithTheReason(String settings, String reason) {
        assertRefused(settings, Streams.numeric(0), reason);
    }

    @ParameterizedTest
    @CsvSource({
        "type=fsgd, TIMESTAMP,,,,, only the auto learner expands",
        "type=fsgd, NUMERIC, 5,,,, with 'min' below 'max'",
        "type=fsgd, NUMERIC, -1e308, 1e308,,, a finite range",
        "type=fsgd, NUMERIC,,, -1,, a smoothness above 0",
        "type=fsgd, NUMERIC,,, 0.1,, past its limit",
        "type=fsgd, NUMERIC,,,, spline, give one of",
        "type=fsgd, CYCLIC, 0,,,, only to numeric features",
        "type=fsgd, CYCLIC,,,, cosine, do not meet",
        "type=fsgd, CATEGORICAL,,, 2,, is categorical",
        "type=fsgd structure=tensor, CATEGORICAL,,,,, needs a numeric or cyclic feature",
        "type=sieve, NUMERIC,,, 2,, does not apply to sieve"
    })
    void featureOptionsThatDoNotFitAreRefused(
            String settings, FeatureType type, Double min, Double max, Double s, String basis, String reason) {
        Feature feature = new Feature("x", type, type == FeatureType.CYCLIC ? 24.0 : null, min, max, s, basis);
        assertRefused(settings, ModelSpec.of(List.of(feature), new SquaredLoss()), reason);
    }

    @Test
    void whatOnlyAutoCanDoIsRefused() {
        SquaredLoss loss = new SquaredLoss();
        assertRefused(
                "type=fsgd", new ModelSpec(List.of(), loss, null, Interactions.AUTO, null), "structure to tensor");
        assertRefused(
                "type=sieve",
                new ModelSpec(List.of(), loss, null, Interactions.NONE, new Forgetting(1, null)),
                "drift");
        assertRefused(
                "type=fsgd", new ModelSpec(List.of(), loss, null, Interactions.NONE, null, "n"), "one step a row");
        assertRefused("type=fsgd", ModelSpec.of(List.of(), Losses.of("multinomial", null, null)), "one function");
        assertRefused("type=fsgd", ModelSpec.of(List.of(), Losses.of("negative-binomial", null, null)), "dispersion");
        Feature x = Feature.of("x", FeatureType.NUMERIC);
        assertRefused("type=fsgd", ModelSpec.of(List.of(x.with(Monotonicity.INCREASING)), loss), "'monotone'");
        assertRefused("type=fsgd", ModelSpec.of(List.of(x.with(Extrapolation.LINEAR)), loss), "'extrapolate'");
    }

    private static void assertRefused(String settings, ModelSpec spec, String reason) {
        assertThatThrownBy(() -> Streams.method(settings).check(spec))
                .isInstanceOf(InvalidSpecException.class)
                .hasMessageContaining(reason);
    }
}
