package io.fsgd.table;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.table.Schema.Purpose;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What one batch settles for the next, and the way on that a refusal shows. */
class StreamTest {
    @Test
    void aDateOrderIsRememberedAndAContradictionIsReported() {
        Reading model = Reading.of();
        model.learn("d,y\n01/01/2024,1\n");
        assertThat(model.refusal("d,y\n01/02/2024,1\n").parameter()).isEqualTo("dateOrder");
        model.learn("d,y\n01/13/2024,1\n");
        Reading.Result remembered = model.learn("d,y\n02/01/2024,3\n");
        assertThat(remembered.rows()).containsExactly("2024-02-01T00:00|3");
        assertThat(remembered.warnings()).isEmpty();
        assertThat(model.query("d", "03/01/2024").rows()).containsExactly("2024-03-01T00:00|-");
        assertThat(model.query("d", "13/01/2024").warnings())
                .singleElement()
                .asString()
                .contains("dateOrder=mdy");

        assertThat(model.learn("d,y\n13/02/2024,3\n").warnings())
                .singleElement()
                .asString()
                .contains("dateOrder=mdy");
        assertThat(model.learn("d,y\n02/03/2024,3\n").warnings())
                .singleElement()
                .asString()
                .contains("batches differed");
        assertThat(model.with("dateOrder", "dmy").learn("d,y\n02/03/2024,3\n").warnings())
                .singleElement()
                .asString()
                .contains("From now on");
        Reading.Result replaced = model.with("dateOrder", null).learn("d,y\n02/03/24,3\n");
        assertThat(replaced.rows()).containsExactly("2024-03-02T00:00|3");
        assertThat(replaced.warnings()).isEmpty();
    }

    @Test
    void aDecimalMarkIsRememberedAndAContradictionIsReported() {
        Reading german = Reading.of();
        german.learn("x;y\n1,5;1\n");
        assertThat(german.learn("x;y\n1.234;1\n").rows()).containsExactly("1234|1");
        assertThat(german.learn("x;y\n1,234;1\n").rows()).containsExactly("1.234|1");
        assertThat(german.query("x", "1,234").rows()).containsExactly("1.234|-");
        assertThat(german.read("x;y\n1.5;1\n").warnings())
                .singleElement()
                .asString()
                .contains("earlier batches had a decimal comma");
        Reading.Result plain = german.read("x,y\n1.234,1\n");
        assertThat(plain.rows()).containsExactly("1.234|1");
        assertThat(plain.warnings()).singleElement().asString().contains("decimal=comma");
        german.purpose = Purpose.PREDICTIONS;
        assertThat(german.read("x\n2,5\n").rows()).containsExactly("2.5|-");

        Reading english = Reading.of("x");
        english.learn("{\"x\": 1.5, \"y\": 1}");
        assertThat(english.refusal("x;y\n1,234;1\n").parameter()).isEqualTo("decimal");
        english.learn("x,y\n1.5,1\n");
        assertThat(english.read("x;y\n1,234;1.234\n").rows()).containsExactly("1234|1.234");
    }

    @Test
    void anEpochIsRemembered() {
        Reading model = Reading.of();
        model.learn("{\"date\": 1704067200000, \"y\": 1}");
        assertThat(model.query("date", "1704153600000").rows()).containsExactly("2024-01-02T00:00|-");
        assertThat(model.read("date,y\n2024-01-03,1\n20240104,1\n").rows())
                .containsExactly("2024-01-03T00:00|1", "2024-01-04T00:00|1");
    }

    @Test
    void timesInUtcAfterLocalOffsetsNameTheZone() {
        Reading model = Reading.of();
        model.learn("t,y\n2024-01-31T08:00:00+11:00,1\n");
        assertThat(model.read("t,y\n2024-07-31T08:00:00+10:00,1\n2024-07-31T09:00,1\n")
                        .warnings())
                .isEmpty();
        for (String utc : List.of("2024-01-31T08:00:00Z", "2024-01-31T08:00:00+00:00", "2024-01-31 08:00:00.5 UTC")) {
            assertThat(model.read("t,y\n" + utc + ",1\n").warnings())
                    .singleElement()
                    .asString()
                    .contains("'zone'");
            assertThat(model.query("t", utc).warnings())
                    .singleElement()
                    .asString()
                    .contains("'zone'");
        }
        assertThat(model.inZone("t", "Australia/Sydney")
                        .query("t", "2024-01-31T08:00:00Z")
                        .warnings())
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 60})
    void aColumnWithNoValueWaitsForItsType(int rows) {
        Reading model = Reading.of();
        model.learn("x,c,y\n" + "1,,1\n".repeat(rows));
        assertThat(model.learn("x,c,y\n2,NA,2\n").warnings()).isEmpty();
        model.purpose = Purpose.PREDICTIONS;
        assertThat(model.read("x,c\n2,red\n").warnings())
                .singleElement()
                .asString()
                .contains("no value of 'c' yet");
        model.purpose = Purpose.OBSERVATIONS;
        Reading.Result typed = model.learn("{\"x\": 2, \"c\": \"red\", \"y\": 2}");
        assertThat(typed.types()).containsExactly("x:numeric", "c:categorical");
        assertThat(typed.rows()).containsExactly("2|red|2");
        assertThat(model.learn("x,c,y\n2,5,2\n").types()).isEqualTo(typed.types());
    }

    @Test
    void aWrongInferenceNamesTheRouteThatReplacesTheFeature() {
        Reading model = Reading.of();
        model.learn("room size,y\n1,1\n");
        assertThat(model.refusal("room size,y\nlarge,1\n"))
                .hasMessageContainingAll("was inferred", "PUT", "/features/room%20size");
        assertThat(Reading.of("x").refusal("x,y\nlarge,1\n").getMessage()).doesNotContain("inferred");
    }

    @Test
    void aTargetOfWordsNamesItsLoss() {
        assertThat(Reading.of().refusal("x,y\n1,No\n2,Yes\n")).hasMessageContainingAll("logistic", "positiveClass");
        assertThat(Reading.of("x").refusal("x,y\n1,a\n2,b\n3,c\n")).hasMessageContaining("multinomial");
        assertThat(Reading.of().with("onError", "skip").refusal("x,y\n1,No\n2,Yes\n"))
                .hasMessageContaining("logistic");
    }

    @Test
    void aFewBadRowsNameTheParameterThatSkipsThem() {
        assertThat(Reading.of("x").refusal("x,y\n1,1\nbad,2\n3,3\n"))
                .hasMessageContaining("?onError=skip to leave out the 1 row");
        assertThat(Reading.of("x").refusal("x,y\n1,1\nbad,2\nworse,3\n").getMessage())
                .doesNotContain("onError");
    }

    @Test
    void aLargeTableIsInferredAlikeWhateverFollowsItsStart() {
        String start = "x,y\n" + "0.25,1\n".repeat(100_000);
        assertThat(Reading.of().read(start).types()).containsExactly("x:numeric");
        assertThat(Reading.of().read(start + "red,1\n".repeat(100_001)).types()).containsExactly("x:categorical");
    }

    @Test
    void frequenciesAllowSharesAndAreNoFeature() {
        Reading model = Reading.of();
        model.loss = "logistic";
        model.frequency = "n";
        try (Batch batch = model.batch("x,n,y\n1,40,0.25\n2,0,true\n".getBytes(UTF_8))) {
            assertThat(Reading.rows(batch)).containsExactly("1|0.25", "2|1");
            assertThat(List.of(batch.frequency(0), batch.frequency(1))).containsExactly(40.0, 0.0);
        }
        assertThat(model.refusal("x,n,y\n1,-1,1\n")).hasMessageContaining("a frequency of 0 or more");
        assertThat(model.refusal("x,n,y\n1,4,3\n")).hasMessageContaining("a share from 0 to 1");
        assertThat(model.refusal("x,y\n1,1\n")).hasMessageContaining("The frequency 'n' is not among");
    }

    @Test
    void classesAreSpelledAsLevelsAre() {
        Reading model = Reading.of();
        model.loss = "multinomial";
        try (Batch batch = model.batch("x,y\n1,2.0\n2,None\n3,2\n4,NA\n5,TRUE\n".getBytes(UTF_8))) {
            assertThat(batch.classes()).containsExactly("2", "None", "true");
            assertThat(Reading.rows(batch)).containsExactly("1|0", "2|1", "3|0", "5|2");
        }
    }

    @Test
    void anOptionalFeatureMayBeAbsent() {
        Reading model = Reading.of("x", "added");
        model.optional = Set.of("added");
        Reading.Result result = model.read("x,y\n1,2\n");
        assertThat(result.rows()).containsExactly("1|-|2");
        assertThat(result.warnings()).singleElement().asString().contains("'added'");
    }
}
