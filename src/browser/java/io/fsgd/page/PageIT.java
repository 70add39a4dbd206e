package io.fsgd.page;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Http;
import io.fsgd.testing.Scratch;
import io.fsgd.testing.ServiceProcess;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.openqa.selenium.Keys;

/** The web page of the packaged jar, in a real browser. */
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

        browser.press("Export");
        browser.press("Save hour as SVG");
        eventually().untilAsserted(() -> {
            assertThat(browser.downloads.resolve("sample.json")).content().contains("fsgd-model");
            assertThat(browser.downloads.resolve("sample-hour.svg")).content().startsWith("<svg");
        });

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
        browser.driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 360, "height", 740, "deviceScaleFactor", 2, "mobile", false));
        browser.choose(file("odd names.csv", csv.toString()));
        browser.awaitText("td", MARKUP);
        browser.press("Train");

        browser.awaitText("#what-if", "The chance of sold = yes");
        assertThat(browser.texts(".term h3")).startsWith(MARKUP + ":kind").contains(MARKUP, "at.trend");
        assertThat(browser.texts(".heat span")).contains(MARKUP);
        assertThat(browser.texts("main img")).isEmpty();
        assertThat(browser.driver.getTitle()).isEqualTo("odd-names · fsgd");
        assertThat((long) browser.driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(360);
    }

    @Test
    void aRefusedFileShowsTheServicesMessageAndCanBeSettled() throws IOException {
        browser.choose(file("dates.csv", "day,y\n01/02/2024,1.5\n02/03/2024,2.5\n03/04/2024,3.5\n"));
        browser.press("Train");

        browser.awaitText(".error", "dateOrder");
        http.get("/api/v1/models/dates").expect(404);
        browser.field("dateOrder").sendKeys("dmy");
        browser.press("Train");
        browser.awaitText(".facts dd", "3");
    }
}
