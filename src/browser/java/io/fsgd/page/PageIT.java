package io.fsgd.page;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.BiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** The web page of the packaged jar, in a real browser. */
@Execution(ExecutionMode.SAME_THREAD)
class PageIT {
    private static final String KEY = "a-write-key-for-the-page-test";
    private static final String MARKUP = "<img src=x onerror=document.title='run'>";

    private static ServiceProcess service;
    private static Http http;
    private final Browser browser = new Browser();

    @BeforeAll
    static void start() {
        service = ServiceProcess.launch(Scratch.directory(), "--fsgd.security.write-keys=" + KEY);
        http = service.http().withHeader("Authorization", "Bearer " + KEY);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @BeforeEach
    void giveTheKeyWhenAsked() {
        browser.driver.get(http.uri("/").toString());
        browser.awaitText(".error", "needs an API key");
        browser.find("#key").sendKeys(KEY, Keys.ENTER);
    }

    @AfterEach
    void nothingWentWrongInThePage() {
        try (browser) {
            assertThat(browser.complaints()).isEmpty();
        }
    }

    private static Path file(String name, String text) throws IOException {
        return Files.writeString(Scratch.directory().resolve(name), text);
    }

    /** A table of generated rows, each of which is given its number and one source of chance. */
    private static String csv(String header, int from, int to, BiFunction<Integer, Random, String> row) {
        Random random = new Random(from);
        return IntStream.range(from, to)
                .mapToObj(i -> row.apply(i, random))
                .collect(Collectors.joining("\n", header + "\n", "\n"));
    }

    /** Trains a model through the API, and opens its view. */
    private void open(String name, String fields, String rows) {
        http.postJson(
                        "/api/v1/models",
                        "{'name': '%s', 'target': 'y'%s}"
                                .formatted(name, fields)
                                .replace('\'', '"'))
                .expect(201);
        http.postCsv("/api/v1/models/" + name + "/observations", rows).expect(200);
        browser.driver.get(http.uri("/#/models/" + name).toString());
        browser.find(".term");
    }

    private static String line(int from, int to, double unit) {
        return csv("a,b,y", from, to, (i, random) -> {
            double a = random.nextDouble();
            return unit * a + "," + random.nextDouble() + "," + (10 * a + random.nextGaussian());
        });
    }

    @Test
    void theSampleGoesFromTheFirstVisitToCurvesSnapshotsAndDeletion() {
        String model = "/api/v1/models/sample";
        browser.press("Try a generated sample");
        assertThat(browser.field("Target").getDomProperty("value")).isEqualTo("rentals");
        browser.press("Train");

        browser.awaitText(".facts", "2,000");
        assertThat(browser.texts(".term h3")).startsWith("hour", "temperature", "weather", "wind");
        assertThat(browser.texts(".term .uplot canvas")).hasSize(3);
        assertThat(browser.texts(".term .bars .name")).containsExactly("clear", "cloudy", "rain");

        browser.field("hour").sendKeys(Keys.chord(Keys.CONTROL, "a"), "8");
        browser.awaitText("#what-if pre", "hour=8&");
        String address = browser.texts("#what-if pre").get(0).replaceAll(".*'http://[^/]+(.*)'", "$1");
        double prediction =
                http.get(address).expect(200).json().path("prediction").asDouble();
        browser.awaitText(".answer", String.valueOf(Math.round(10 * prediction) / 10));
        browser.awaitText(".interval", "90% interval");

        browser.find("input[name=label]").sendKeys("good", Keys.ENTER);
        browser.awaitText("td", "good");
        http.postJson(model + "/observations", "{\"hour\": 3, \"rentals\": 90}").expect(200);
        browser.awaitText(".facts", "2,001");
        browser.press("Restore good");
        browser.find("#yes").sendKeys(Keys.ENTER);
        browser.awaitText(".facts", "2,000");

        // Chromium allows one download for each key press, so the first must have begun before the second is asked for.
        browser.press("Export");
        browser.press("Download");
        eventually()
                .untilAsserted(() -> assertThat(browser.downloads.resolve("sample.json"))
                        .content()
                        .contains("fsgd-model", "\"keptRows\":0"));
        browser.press("Save hour as SVG");
        eventually()
                .untilAsserted(() -> assertThat(browser.downloads.resolve("sample-hour.svg"))
                        .content()
                        .startsWith("<svg"));

        browser.press("Models");
        browser.press("sample");
        browser.press("Delete model");
        browser.press("Cancel");
        http.get(model).expect(200);
        browser.press("Delete model");
        browser.find("#yes").sendKeys(Keys.ENTER);
        browser.find(".drop");
        http.get(model).expect(404);
    }

    @Test
    void markupInNamesStaysTextAndEveryKindOfTermFitsAPhone() throws IOException {
        Random random = new Random(1);
        StringBuilder csv = new StringBuilder("at," + MARKUP + ",kind,sold\n");
        for (int i = 0; i < 2_000; i++) {
            double x = random.nextDouble();
            csv.append(LocalDateTime.of(2024, 1, 1, 0, 0).plusHours(5L * i))
                    .append(',')
                    .append(x)
                    .append(',');
            csv.append(i % 2 == 0 ? MARKUP : "plain").append(',');
            csv.append(random.nextDouble() < (i % 2 == 0 ? x : 1 - x) ? "yes" : "no")
                    .append('\n');
        }
        browser.narrowToAPhone();
        browser.choose(file("odd names.csv", csv.toString()));
        browser.awaitText(".rows strong", MARKUP);
        browser.assertFitsAPhone();
        browser.press("Train");

        browser.awaitText("#what-if", "The chance of sold = yes");
        assertThat(browser.texts(".term h3")).startsWith(MARKUP + ":kind").contains(MARKUP, "at.trend");
        assertThat(browser.texts(".heat span")).contains(MARKUP);
        assertThat(browser.texts("main img")).isEmpty();
        assertThat(browser.driver.getTitle()).isEqualTo("odd-names · fsgd");
        browser.assertFitsAPhone();
    }

    @Test
    void aRefusedFileShowsTheServicesMessageAndCanBeSettled() throws IOException {
        browser.choose(file("dates.csv", "day,y\n01/02/2024,1.5\n02/03/2024,2.5\n03/04/2024,3.5\n"));
        browser.press("Train");

        browser.awaitText(".error", "Set “Order of dates” to dmy");
        http.get("/api/v1/models/dates").expect(404);
        browser.field("Order of dates").sendKeys("dmy");
        browser.press("Train");
        browser.awaitText(".facts dd", "3");
    }

    @Test
    void eachKindOfTargetGetsItsLossAndTheUserCanChooseAnother() throws IOException {
        browser.choose(file("claims.csv", csv("answer,grade,count,amount,price,exposure,x", 0, 600, (i, random) -> {
            String amount = i % 5 == 0 ? String.valueOf(100 * random.nextDouble()) : "0";
            String labels = (i % 2 == 0 ? "yes," : "no,") + "ABC".charAt(i % 3);
            return String.join(",", labels, "" + i % 7, amount, "" + (9000 + i), "-0." + i % 9, i + ".5");
        })));
        Map.of(
                        "answer",
                        "logistic",
                        "grade",
                        "multinomial",
                        "count",
                        "poisson",
                        "amount",
                        "tweedie",
                        "price",
                        "squared")
                .forEach((target, loss) -> {
                    browser.pick(browser.field("Target"), target);
                    assertThat(browser.field("It is").getDomProperty("value")).isEqualTo(loss);
                    browser.awaitText("#proposal", loss + " loss is proposed, because " + target);
                });

        browser.pick(browser.field("Target"), "count");
        browser.pick(browser.field("It is"), "negative-binomial");
        browser.pick(browser.control("Type of exposure"), "offset");
        browser.pick(browser.control("Type of price"), "frequency");
        browser.pick(browser.control("Type of amount"), "");
        browser.pick(browser.control("Direction of x"), "increasing");
        browser.pick(browser.control("Extrapolation of x"), "linear");
        browser.press("Train");

        browser.awaitText("#what-if", "the logarithm of count");
        assertThat(http.get("/api/v1/models/claims").body().replace('"', '\''))
                .contains("'loss':'negative-binomial'", "'offset':'exposure'", "'frequency':'price'")
                .contains("'monotone':'increasing'", "'extrapolate':'linear'")
                .contains("'exclude':['amount']")
                .doesNotContain("'name':'amount'");
    }

    @Test
    void codesSkewedFeaturesExtremeEndsAndManyLevelsAreEachDrawnToBeRead() {
        open("shapes", "", csv("flag,income,shop,y", 0, 20_000, (i, random) -> {
            double income = Math.exp(1.5 * random.nextGaussian());
            int shop = random.nextInt(400);
            double y = 3 * (i % 2) + income / 5 + (shop == 123 ? 9 : 0) + random.nextGaussian();
            return i % 2 + "," + income + ",shop " + shop + "," + y;
        }));

        assertThat(browser.texts("[aria-label$='level of flag'] .name")).containsExactly("0", "1");
        assertThat(browser.texts(".term"))
                .anyMatch(card -> card.matches("(?s)income.*logarithmic in its tails.*wider scale.*"));
        String shops = "[aria-label$='each level of shop'] .name";
        assertThat(browser.texts(shops)).hasSize(24).startsWith("shop 123");
        browser.control("Find a level of shop").sendKeys("p 39");
        browser.awaitText(".term", "11 of 400 levels match");
        assertThat(browser.texts(shops)).contains("shop 39", "shop 399");
    }

    @Test
    void aTestFileGivesTheLossBesideTheBaselineAndDriftComesIntoView() {
        browser.narrowToAPhone();
        open("tested", "", line(0, 20_000, 1));
        String heldBack = line(20_000, 20_500, 1);
        JsonNode expected =
                http.postCsv("/api/v1/models/tested/evaluations", heldBack).json();

        browser.drop("#test", heldBack);
        browser.find("#test [aria-label^='A calibration plot'] canvas");
        List<String> facts = browser.texts("#test .facts dd");
        assertThat(facts.get(0)).isEqualTo("500");
        assertThat(Double.valueOf(facts.get(1)))
                .isCloseTo(expected.required("loss").asDouble(), within(0.001));
        assertThat(Double.valueOf(facts.get(2)))
                .isCloseTo(expected.required("baseline").asDouble(), within(0.001));
        assertThat(browser.driver.findElement(By.id("drift")).isDisplayed()).isFalse();

        browser.drop("#more", line(21_000, 22_000, 0.3));
        browser.find("#drift");
        assertThat(browser.texts("#drift td:first-child")).containsExactly("a");
        browser.assertFitsAPhone();

        browser.drop("#test", "a,b\n1,2\n");
        browser.awaitText("#test .error", "'y'");
        assertThat(browser.texts("#test .facts")).isEmpty();
    }

    @Test
    void severalClassesHaveCurvesProbabilitiesAndRecallEach() throws IOException {
        String rows = csv("x,y", 0, 3_000, (i, random) -> {
            double x = random.nextDouble(3);
            return x + "," + List.of("low", "mid", "high").get((int) x);
        });
        open("classes", ", 'loss': 'multinomial'", rows);

        browser.pick(browser.field("Class"), "mid");
        browser.awaitText("section .hint", "score of y = mid, the most important");
        assertThat(browser.texts(".term h3")).containsExactly("x");
        browser.field("x").sendKeys(Keys.chord(Keys.CONTROL, "a"), "2.8");
        browser.awaitText(".answer", "high");
        browser.choose("#test", file("test.csv", rows));
        browser.awaitText("#test", "how often that class was right");
        assertThat(browser.texts("#test td")).contains("low", "mid", "high");
    }

    @Test
    void featuresAreAddedReplacedAndDroppedAndTheTabKeyReachesEverything() {
        open("live", ", 'features': [{'name': 'a'}, {'name': 'b'}]", line(0, 2_000, 1));
        browser.find("#features summary").sendKeys(Keys.ENTER);

        browser.control("Column of the new feature").sendKeys("c", Keys.ENTER);
        browser.awaitText("#features [role=status]", "Added c");
        browser.field("c");
        browser.pick(browser.control("Type of c"), "categorical");
        browser.press("Replace c");
        browser.find("#yes").sendKeys(Keys.ENTER);
        browser.awaitText("#features [role=status]", "Replaced c");
        browser.press("Drop b");
        browser.find("#yes").sendKeys(Keys.ENTER);
        browser.awaitText("#features [role=status]", "Dropped b");

        JsonNode features = http.get("/api/v1/models/live").json().required("features");
        assertThat(features.findValuesAsString("name")).containsExactly("a", "c");
        assertThat(features.findValuesAsString("type")).containsExactly("numeric", "categorical");
        assertThat(browser.texts(".term h3")).contains("a").doesNotContain("b");
        browser.driver.executeScript("document.querySelector('main').focus()");
        assertThat(browser.tabStops())
                .containsSubsequence("Export", "Choose a test file", "Save a as SVG", "a", "Choose a file to learn")
                .containsSubsequence("Type of a", "Drop a", "Add feature", "Take snapshot")
                .doesNotContain("");
    }

    private Path downloaded(String name) {
        Path file = browser.downloads.resolve(name);
        eventually().untilAsserted(() -> assertThat(file).isNotEmptyFile());
        return file;
    }

    @Test
    void churnGoesFromALeakToAFairTestAndAFileOfPredictions() throws IOException {
        Path file = file("churn.csv", csv("id,tenure,refund,left", 0, 1_000, (i, random) -> {
            int tenure = random.nextInt(72);
            int left = random.nextInt(72) > tenure ? 1 : 0;
            return "c" + i + "," + tenure + "," + left * (5 + i % 40) + "," + left;
        }));
        browser.choose(file);
        browser.pick(browser.field("Rows to hold out for a test"), "0.2");
        browser.press("Train");
        browser.awaitText("#alerts", "Feature 'refund' all but gives the target away");
        browser.awaitText("#alerts", "drop it under “Change the features”");
        assertThat(browser.texts("#importances .name")).startsWith("refund");
        browser.awaitText("#test .facts", "AUC");
        assertThat(browser.texts("#test .facts dd")).startsWith("200");
        assertThat(browser.texts("#test td")).contains("Was 0", "Was 1");

        browser.find("#features summary").sendKeys(Keys.ENTER);
        browser.press("Drop refund");
        browser.find("#yes").sendKeys(Keys.ENTER);
        browser.awaitText("#test", "churn.csv on version 2");
        browser.awaitText("#test", "Version 1 had a log loss of");
        browser.awaitText(".facts", "scoring starts again");
        browser.press("Learn them too");
        browser.awaitText("#more", "Learned 200 rows.");
        browser.awaitText("#test .notice", "those of version 2");

        browser.choose("#predict", file);
        assertThat(Files.readAllLines(downloaded("churn-predictions.csv")))
                .hasSize(1_001)
                .startsWith("\ufeffid,tenure,refund,left,prediction")
                .last()
                .asString()
                .startsWith("c999,");
        browser.drop("#more", "tenure,refund,left\n1,0,0\n2,0,0\nmany,0,0\n");
        browser.awaitText("#more .error", "Tick “Skip rows that cannot be read”");
    }

    @Test
    void eachFormatIsDownloadedAndTheModelComesBackByImport() {
        open("handed", "", line(0, 500, 1));
        browser.press("Export");
        Map.of(
                        "report",
                        "handed-report.html",
                        "ratings",
                        "handed-ratings.xlsx",
                        "sql",
                        "handed.sql",
                        "onnx",
                        "handed.onnx")
                .forEach((format, name) -> {
                    browser.pick(browser.field("Format"), format);
                    browser.press("Download");
                    downloaded(name);
                });
        browser.pick(browser.field("Format"), "json");
        browser.field("Include the training rows that the model keeps").sendKeys(Keys.SPACE);
        browser.awaitText("#export", "The file holds training rows");
        browser.press("Download");
        Path export = downloaded("handed.json");
        assertThat(export).content().contains("\"keptRows\":500");

        browser.press("Models");
        browser.awaitText("tr", "better than a constant");
        browser.choose(".drop span:last-child", export);
        browser.field("Name of the model").sendKeys("-back", Keys.ENTER);
        browser.awaitText(".facts dd", "500");
        assertThat(browser.texts("h1")).containsExactly("handed-back");
    }

    @Test
    void longTrainingShowsItsRowsAndIsCancelledWithNothingLeft() throws IOException {
        browser.choose(file(
                "long.csv",
                csv(
                        "a,b,c,y",
                        0,
                        200_000,
                        (i, random) -> random.nextInt(999) + "," + random.nextInt(999) + "," + random.nextInt(999)
                                + ",class " + random.nextInt(20))));
        browser.press("Train");
        browser.awaitText(".progress", "of 200,000 rows");
        browser.press("Cancel");

        browser.awaitText(".error", "cancelled, and nothing was learned");
        http.get("/api/v1/models/long").expect(404);
    }

    @Test
    void aFileOfSeveralSeriesGetsAForecastOfEachBesideItsPast() throws IOException {
        browser.narrowToAPhone();
        browser.choose(file(
                "shops.csv",
                csv(
                        "day,store,price,sales",
                        0,
                        360,
                        (i, random) -> LocalDate.of(2024, 1, 1).plusDays(i / 3) + "," + i % 3 + ","
                                + random.nextDouble() + "," + (100 + 1000 * (i % 3) + random.nextGaussian()))));
        assertThat(browser.field("store").isSelected()).isTrue();
        browser.field("Holidays of").sendKeys("de");
        browser.press("Train");

        browser.find("#forecast [aria-label='120 past values of sales, and a forecast of 14 steps'] canvas");
        browser.awaitText("#forecast", "It holds price at recent values");
        assertThat(http.get("/api/v1/models/shops").body().replace('"', '\''))
                .contains("'time':'day'", "'series':['store']", "'holidays':'DE'");
        browser.assertFitsAPhone();

        browser.press("Download this forecast");
        assertThat(Files.readAllLines(downloaded("shops-0-forecast.csv")))
                .hasSize(1 + 14)
                .element(1)
                .asString()
                .matches("2024-04-30T00:00:00(,[\\d.]+){3}");

        http.delete("/api/v1/models/shops/features/price").expect(200);
        browser.press("Download every series");
        assertThat(Files.readAllLines(downloaded("shops-forecasts.csv"))).hasSize(1 + 3 * 14);
        browser.pick(browser.field("store"), "2");
        eventually()
                .untilAsserted(() -> assertThat((String) browser.driver.executeScript(
                                "return document.querySelector('#forecast tbody').textContent"))
                        .matches("2024-04-302,(09|10)\\d.*"));
    }

    @Test
    void aSnapshotIsDrawnBesideTheModel() {
        BiFunction<Integer, Random, String> row =
                (i, random) -> "k" + i % 2 + "," + (i % 2 * (i < 200 ? 1 : 3) + random.nextGaussian());
        open("compared", "", csv("kind,y", 0, 200, row));
        browser.find("input[name=label]").sendKeys("then", Keys.ENTER);
        browser.awaitText("td", "then");
        browser.drop("#more", csv("kind,y", 200, 600, row));
        browser.awaitText(".facts", "600");

        browser.pick(browser.field("Compare with"), "then");

        browser.awaitText("section .hint", "Dashes show the snapshot then");
        assertThat(browser.texts(".term .earlier")).hasSize(2);
    }

    private static String policies() {
        return csv("age,area,y", 0, 4_000, (i, random) -> {
            int age = 18 + random.nextInt(60);
            return age + "," + "ABC".charAt(i % 3) + "," + random.nextInt((age < 25 ? 9 : 5) + 2 * (i % 3));
        });
    }

    private static double rate(String model, int age, String area) {
        return http.get("/api/v1/models/%s/predictions?age=%d&area=%s".formatted(model, age, area))
                .expect(200)
                .json()
                .required("prediction")
                .asDouble();
    }

    private void type(String label, String text) {
        browser.field(label).sendKeys(Keys.chord(Keys.CONTROL, "a"), text, Keys.TAB);
    }

    @Test
    void aCurveIsBandedAndComparedWithWhatItWas() {
        browser.narrowToAPhone();
        open("banded", ", 'loss': 'poisson'", policies());
        browser.press("Shape age");
        browser.pick(browser.field("Form"), "bands");
        type("Cut points", "25; forty");
        browser.awaitText("#shaping .error", "holds “forty”, which is not a number");
        type("Cut points", "60, 25 40");
        browser.awaitText("#shaping .bars", "25 to 40");
        browser.assertFitsAPhone();
        browser.press("Apply");

        browser.awaitText("section .hint", "Dashes show the snapshot auto-1");
        assertThat(browser.texts(".term [aria-label$='level of age'] .name"))
                .containsExactly("below 25", "25 to 40", "40 to 60", "from 60");
        assertThat(browser.texts(".term [aria-label$='level of age'] .earlier")).hasSize(4);
        assertThat(rate("banded", 18, "A"))
                .isEqualTo(rate("banded", 24, "A"))
                .isGreaterThan(1.4 * rate("banded", 25, "A"));

        browser.press("Shape age");
        browser.pick(browser.field("Form"), "fixed-bands");
        type("below 25", "1.5");
        type("25 to 40", "1");
        browser.press("Apply");
        browser.awaitText(".term .form", "Bands set by hand");
        assertThat(rate("banded", 20, "A") / rate("banded", 30, "A")).isCloseTo(1.5, within(1e-12));

        browser.awaitText("section .hint", "Dashes show the snapshot auto-2");
        browser.press("Shape age");
        browser.pick(browser.field("Form"), "auto");
        browser.press("Apply");
        browser.find(".term [aria-label^='The effect of age'] canvas");
        assertThat(http.get("/api/v1/models/banded").body()).doesNotContain("breaks", "fixed");
    }

    @Test
    void levelsAndCurvesAreSetByHandAndStayAsTheModelLearns() {
        open("edited", ", 'loss': 'poisson'", policies());
        browser.press("Shape area");
        browser.pick(browser.field("Form"), "fixed");
        type("A", "1");
        type("B", "0");
        browser.press("Apply");
        browser.awaitText("#shaping .error", "Give a relativity above 0 for B.");
        type("B", "1.2");
        browser.press("Apply");
        browser.awaitText("section .hint", "Dashes show the snapshot auto-1");

        browser.press("Shape age");
        browser.pick(browser.field("Form"), "fixed");
        type("Points, between which it is straight", "20; 30");
        type("at 20", "4");
        type("at 30", "1");
        browser.find("#shaping canvas");
        browser.press("Apply");
        browser.awaitText("section .hint", "Dashes show the snapshot auto-2");
        browser.drop("#more", policies());
        browser.awaitText(".facts", "8,000");

        assertThat(browser.texts(".term .form")).containsOnly("Set by hand");
        assertThat(rate("edited", 50, "B") / rate("edited", 50, "A")).isCloseTo(1.2, within(1e-12));
        assertThat(rate("edited", 25, "A") / rate("edited", 70, "A")).isCloseTo(2, within(1e-12));
    }

    @Test
    void theAxesOfAHeatMapTellCloseValuesApart() {
        open(
                "close",
                ", 'interactions': [['a', 'b']]",
                csv("a,b,y", 0, 500, (i, random) -> (10_000_000 + i) + "," + i % 50 + "," + i * (i % 50)));

        assertThat(browser.texts(".heat .across span"))
                .hasSize(3)
                .doesNotHaveDuplicates()
                .startsWith("10,000,000");
    }
}
