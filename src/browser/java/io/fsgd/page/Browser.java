package io.fsgd.page;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Scratch;
import java.io.File;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, worked by keyboard. */
final class Browser implements AutoCloseable {
    final Path downloads = Scratch.directory();
    final ChromeDriver driver;

    Browser() {
        LoggingPreferences logs = new LoggingPreferences();
        logs.enable(LogType.BROWSER, Level.WARNING);
        ChromeOptions options = new ChromeOptions()
                .addArguments("--headless", "--no-sandbox", "--disable-dev-shm-usage", "--window-size=1280,900")
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        options.setCapability(ChromeOptions.LOGGING_PREFS, logs);
        // Named, so that Selenium does not download one.
        File program = Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> new File(folder, "chromedriver"))
                .filter(File::canExecute)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException("The browser profile needs chromedriver on the PATH."));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder().usingDriverExecutable(program).build(), options);
    }

    WebElement find(String selector) {
        return visible(By.cssSelector(selector));
    }

    /** The control inside the label that starts with these words. */
    WebElement field(String label) {
        return visible(By.xpath("//label[text()='" + label + "']/*"));
    }

    /** Presses Enter on the button or link with this name. */
    void press(String name) {
        visible(By.xpath("//*[self::button or self::a][@aria-label='%s' or (not(@aria-label) and .='%1$s')]"
                        .formatted(name)))
                .sendKeys(Keys.ENTER);
    }

    void choose(Path file) {
        find(".drop");
        driver.findElement(By.cssSelector("input[type=file]")).sendKeys(file.toString());
    }

    @SuppressWarnings("unchecked")
    List<String> texts(String selector) {
        return (List<String>) driver.executeScript(
                "return [...document.querySelectorAll(arguments[0])].map((element) => element.innerText)", selector);
    }

    void awaitText(String selector, String text) {
        eventually().untilAsserted(() -> assertThat(texts(selector)).anyMatch(shown -> shown.contains(text)));
    }

    /** Errors in scripts and breaches of the content security policy; not the refusals that a test provokes. */
    List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .filter(message -> !(message.contains("/api/v1/") && message.contains("status of 4")))
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }

    private WebElement visible(By by) {
        return eventually()
                .ignoreExceptions()
                .until(
                        () -> driver.findElements(by).stream()
                                .filter(element -> element.isDisplayed() && element.isEnabled())
                                .toList(),
                        found -> !found.isEmpty())
                .get(0);
    }
}
