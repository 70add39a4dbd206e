package io.fsgd.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** Models with a time, through the routes. */
class ForecastsTest extends ApiTest {
    private static final LocalDate FIRST = LocalDate.of(2020, 1, 1);

    private final Random random = new Random(1);

    private void teach(String model, String header, Stream<String> rows) {
        http.postCsv(model + "/observations", header + "\n" + rows.collect(Collectors.joining("\n")))
                .expect(200);
    }

    /** Stores 1 to 4, which sell ten times their number, over 60 days. */
    private String stores(String fields) {
        String model = create("'series': ['store']" + fields);
        teach(
                model,
                "t,store,y",
                IntStream.range(0, 240)
                        .mapToObj(i -> FIRST.plusDays(i / 4) + "," + (i % 4 + 1) + ","
                                + (10 * (i % 4 + 1) + random.nextGaussian())));
        return model;
    }

    private JsonNode forecasts(String model, String query) {
        return http.get(model + "/forecasts?" + query).expect(200).json();
    }

    private List<String> nextTimes(Stream<?> times, int steps) {
        String model = create("");
        teach(model, "t,y", times.map(time -> time + "," + random.nextGaussian()));
        return forecasts(model, "steps=" + steps)
                .required("forecasts")
                .valueStream()
                .map(one -> one.required("time").asString())
                .toList();
    }

    @Test
    void theTimeAndTheSeriesAreFoundInAHeaderOfAnotherCase() {
        String model = create("'time': 't', 'series': ['store']");

        teach(model, "T,STORE,Y", IntStream.range(0, 40).mapToObj(i -> FIRST.plusDays(i / 2) + "," + i % 2 + "," + i));

        assertThat(forecasts(model, "steps=1").findValuesAsString("store")).containsExactly("0", "1");
    }

    @Test
    void theNextStepsOfEverySeriesAreWhatItsRowsWouldGet() {
        String model = stores("");

        JsonNode answer = forecasts(model, "steps=3&_level=0.9&_explain=true");

        assertThat(http.get(model).json().required("time").asString()).isEqualTo("t");
        assertThat(answer.required("warnings")).isEmpty();
        assertThat(answer.required("forecasts")).hasSize(12).allSatisfy(one -> {
            int store = Integer.parseInt(one.at("/series/store").asString());
            double prediction = one.required("prediction").asDouble();
            assertThat(prediction)
                    .isCloseTo(10.0 * store, within(1.5))
                    .isEqualTo(predict(
                            model,
                            "store=" + store + "&t=" + one.required("time").asString()))
                    .isStrictlyBetween(
                            one.required("lower").asDouble(),
                            one.required("upper").asDouble());
            assertThat(one.required("contributions").propertyNames()).contains("t.level", "t.season");
        });
        assertThat(answer.at("/forecasts/2/time").asString()).isEqualTo("2020-03-03T00:00:00");
        assertThat(http.get(model + "/metrics").json().at("/byLead/0/coverage").asDouble())
                .isBetween(0.75, 1.0);
    }

    @Test
    void aSeriesIsChosenByItsColumnsAndMayBeNew() {
        String model = stores(", 'features': [{'name': 't', 'type': 'timestamp'}]");

        assertThat(http.withHeader("Accept", "text/csv")
                        .get(model + "/forecasts?steps=2&store=3.0")
                        .expect(200)
                        .body()
                        .lines())
                .hasSize(3)
                .startsWith("time,series.store,prediction")
                .last()
                .asString()
                .startsWith("2020-03-02T00:00:00,3,");
        JsonNode unseen = forecasts(model, "store=9");
        assertThat(unseen.at("/forecasts/0/prediction").asDouble()).isCloseTo(25, within(2.0));
        assertThat(unseen.required("warnings").toString()).contains("is new");
    }

    @Test
    void theStepIsThatOfTheData() {
        assertThat(nextTimes(
                        IntStream.range(0, 25)
                                .mapToObj(n -> FIRST.plusMonths(n + 1).minusDays(1)),
                        2))
                .containsExactly("2022-02-28T00:00:00", "2022-03-31T00:00:00");
        assertThat(nextTimes(IntStream.range(0, 9).mapToObj(n -> FIRST.plusMonths(3L * n)), 1))
                .containsExactly("2022-04-01T00:00:00");
        assertThat(nextTimes(
                        FIRST.datesUntil(FIRST.plusDays(31))
                                .filter(day -> day.getDayOfWeek().getValue() < 6),
                        1))
                .containsExactly("2020-02-03T00:00:00");
        assertThat(nextTimes(
                        IntStream.range(0, 50)
                                .filter(n -> n != 7)
                                .mapToObj(n -> FIRST.atStartOfDay().plusMinutes(15L * n)),
                        1))
                .containsExactly("2020-01-01T12:30:00");
    }

    @Test
    void aHolidayThatMovesIsLearnedAndItsTableTravelsWithTheModel() {
        List<String> goodFridays = List.of("2020-04-10", "2021-04-02", "2022-04-15", "2023-04-07");
        String model = create("'holidays': 'DE-BY'");
        teach(
                model,
                "t,y",
                FIRST.datesUntil(FIRST.plusYears(4))
                        .map(day -> day + ","
                                + ((goodFridays.contains(day.toString()) ? 50 : 100) + random.nextGaussian())));

        assertThat(predict(model, "t=2024-03-29")).isCloseTo(50, within(4.0));
        assertThat(predict(model, "t=2024-04-07")).isCloseTo(100, within(4.0));
        assertThat(http.get(model + "/components?term=t.holiday&points=200").body())
                .contains("\"Good Friday\"", "\"Good Friday -1\"");

        // A code that the library does not know stands for a later library that has dropped or changed it.
        ObjectNode export = (ObjectNode) http.get(model + "/export").json();
        export.withObject("/definition").put("holidays", "XX");
        String copy = MODELS + "/" + uniqueName();
        http.postJson(copy + "/import", export.toString()).expect(201);
        assertThat(predict(copy, "t=2024-03-29")).isEqualTo(predict(model, "t=2024-03-29"));
        for (String time : List.of("2021-04-02T00:00", "2024-01-01T00:00", "2024-03-29T06:00", "2031-07-05T00:00")) {
            assertThat(ExportReader.predict(export, Map.of("t", LocalDateTime.parse(time))))
                    .isCloseTo(predict(model, "t=" + time), within(1e-9));
        }
    }

    @Test
    void snapshotsExportsAndLateLabelsCarryTheStates() {
        String model = stores("");
        JsonNode before = forecasts(model, "steps=2").required("forecasts");
        http.postJson(model + "/snapshots", json("{'label': 'before'}")).expect(201);
        for (String sample : List.of("true", "false")) {
            String copy = MODELS + "/" + uniqueName();
            http.postJson(
                            copy + "/import",
                            http.get(model + "/export?sample=" + sample).body())
                    .expect(201);
            assertThat(forecasts(copy, "steps=2").at("/forecasts/1/prediction").asDouble())
                    .isCloseTo(before.at("/1/prediction").asDouble(), within(1e-9));
        }

        http.postCsv(model + "/predictions?_remember=id", "id,t,store\na,2020-03-01,1")
                .expect(200);
        http.postCsv(model + "/labels", "id,y\na,11").expect(200);

        assertThat(forecasts(model, "store=1").at("/forecasts/0/time").asString())
                .startsWith("2020-03-02");
        assertThat(forecasts(model, "steps=2&_snapshot=before").required("forecasts"))
                .isEqualTo(before);
    }

    @Test
    void theOnlyTimestampIsTheTimeUnlessTheDefinitionSaysOtherwise() {
        String features = "'features': [{'name': 't', 'type': 'timestamp'}, {'name': 'x'}]";

        for (String fields : List.of("'forgetting': {'horizon': 5}", "'loss': 'multinomial'")) {
            assertThat(http.get(create(features + ", " + fields)).json().has("time"))
                    .isFalse();
        }
        String plain = create(features + ", 'time': 'none'");
        teach(plain, "t,x,y", Stream.of("2020-01-01,1,1", "2020-01-02,2,2"));
        assertProblem(http.get(plain + "/forecasts"), 422, "has no 'time'");

        String timed = create(features);
        teach(timed, "t,x,y", Stream.of("2020-01-01,1,1", "2020-01-02,2,2"));
        assertProblem(http.get(timed + "/forecasts"), 422, "also needs x", "/predictions");
        assertThat(http.delete(timed + "/features/t").expect(200).json().has("time"))
                .isFalse();
        assertThat(predict(timed, "x=1")).isBetween(0.9, 2.0);
    }

    @Test
    void whatCannotBeForecastIsRefusedWithTheReason() {
        assertProblem(define(uniqueName(), "'holidays': 'Narnia'"), 422, "'Narnia'", "DE", "US");
        assertProblem(define(uniqueName(), "'holidays': 'AU-XYZ'"), 422, "'XYZ'", "VIC");
        assertProblem(define(uniqueName(), FEATURES + ", 'series': ['kind']"), 422, "no timestamp");
        assertProblem(define(uniqueName(), FEATURES + ", 'time': 'day'"), 422, "'day'", "timestamp");
        assertProblem(define(uniqueName(), "'series': ['a', 'a']"), 422, "different columns");
        assertProblem(
                define(uniqueName(), "'series': ['a'], 'learner': {'type': 'fsgd'}"), 422, "only to the auto learner");
        String waiting = create("'series': ['shop']");
        assertProblem(http.postCsv(waiting + "/observations", "t,store,y\n2020-01-01,a,1"), 422, "'shop'");
        teach(waiting, "t,shop,y", Stream.of("2020-01-01,a,1", "2020-01-01,b,2"));
        assertProblem(http.get(waiting + "/forecasts"), 409, "how far apart");

        String model = stores("");
        assertProblem(http.get(model + "/forecasts?steps=0"), 422, "'steps'");
        assertProblem(http.get(model + "/forecasts?steps=many"), 400, "'many'");
        assertProblem(http.get(model + "/forecasts?shop=1"), 400, "'shop'", "store");
        assertProblem(http.get(model + "/forecasts?store="), 422, "no value");
        assertProblem(http.get(model + "/export?format=sql&dialect=postgresql&table=t"), 422, "'series'", "/forecasts");
        assertProblem(http.delete(model + "/features/t"), 422, "has to stay");
        assertThat(forecasts(model, "steps=200").required("warnings").toString())
                .contains("too few to test");
    }
}
