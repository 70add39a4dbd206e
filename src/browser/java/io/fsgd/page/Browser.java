package io.fsgd.page;

import static io.fsgd.testing.Patience.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import io.fsgd.testing.Scratch;
import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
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
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;
import org.openqa.selenium.logging.LoggingPreferences;

/** Headless Chromium, worked by keyboard. */
final class Browser implements AutoCloseable {
    private static final int PHONE_WIDTH = 360;
    private static final int MOST_TAB_STOPS = 100;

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
        choose(".drop", file);
    }

    /** Gives a file to the picker inside an element, as the system's dialog would. */
    void choose(String selector, Path file) {
        find(selector).findElement(By.cssSelector("input[type=file]")).sendKeys(file.toString());
    }

    /** Drops a file with this text on an element. */
    void drop(String selector, String text) {
        driver.executeScript("""
                const dataTransfer = new DataTransfer();
                dataTransfer.items.add(new File([arguments[1]], 'dropped.csv'));
                arguments[0].dispatchEvent(new DragEvent('drop', {dataTransfer}));
                """, find(selector), text);
    }

    /** Moves a list to the option with this value, by the arrow keys. */
    void pick(WebElement list, String value) {
        int index = list.findElements(By.tagName("option")).stream()
                .map(option -> option.getDomProperty("value"))
                .toList()
                .indexOf(value);
        list.sendKeys(Keys.HOME + Keys.DOWN.toString().repeat(index));
    }

    /** The control that has this name and no visible label. */
    WebElement control(String name) {
        return find("[aria-label='" + name + "']");
    }

    /** The names of the controls that the Tab key reaches from where the focus is, until it leaves the page. */
    List<String> tabStops() {
        List<String> names = new ArrayList<>();
        for (int press = 0; press < MOST_TAB_STOPS; press++) {
            new Actions(driver).sendKeys(Keys.TAB).perform();
            WebElement focused = driver.switchTo().activeElement();
            if (focused.getTagName().equals("body")) {
                break;
            }
            names.add(focused.getAccessibleName());
        }
        return names;
    }

    void narrowToAPhone() {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", PHONE_WIDTH, "height", 740, "deviceScaleFactor", 2, "mobile", false));
    }

    void assertFitsAPhone() {
        assertThat((long) driver.executeScript("return document.documentElement.scrollWidth"))
                .isLessThanOrEqualTo(PHONE_WIDTH);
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
