package dev.surety.support;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.awaitility.Awaitility;
import org.openqa.selenium.By;
import org.openqa.selenium.Keys;
import org.openqa.selenium.WebDriverException;
import org.openqa.selenium.WebElement;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.openqa.selenium.logging.LogType;

/** A headless Chromium on one service. */
public record Browser(ChromeDriver driver, String base) implements AutoCloseable {
    private static final int MOST_TABS = 120;

    public static Browser open(String base, Path downloads) {
        ChromeOptions options = new ChromeOptions()
                .setBinary(Programs.find("chromium", "chromium-browser", "google-chrome"))
                .addArguments(
                        "--headless",
                        "--disable-gpu",
                        "--disable-quic",
                        "--no-first-run",
                        "--disable-background-networking",
                        "--disable-component-update",
                        "--disable-sync",
                        "--disable-dev-shm-usage",
                        "--window-size=1100,900",
                        "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1")
                .setExperimentalOption("prefs", Map.of("download.default_directory", downloads.toString()));
        if (System.getProperty("user.name").equals("root")) {
            options.addArguments("--no-sandbox");
        }
        options.setCapability(ChromeOptions.LOGGING_PREFS, Map.of(LogType.BROWSER, "ALL"));
        // With both programs named, Selenium downloads nothing.
        return new Browser(
                new ChromeDriver(
                        new ChromeDriverService.Builder()
                                .usingDriverExecutable(Programs.find("chromedriver"))
                                .build(),
                        options),
                base);
    }

    public void go(String path) {
        driver.get(base + path);
    }

    /** Waits for the element. */
    public WebElement find(String selector) {
        return Awaitility.await(selector)
                .pollInSameThread()
                .atMost(Duration.ofMinutes(2))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .until(() -> driver.findElement(By.cssSelector(selector)), Objects::nonNull);
    }

    public boolean has(String selector) {
        return !driver.findElements(By.cssSelector(selector)).isEmpty();
    }

    public void awaitText(String selector, String text) {
        Awaitility.await()
                .pollInSameThread()
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .untilAsserted(() -> assertThat(find(selector).getText()).contains(text));
    }

    /** Reaches the element with the Tab key alone, and types there. */
    public void press(String selector, CharSequence... keys) {
        for (int tabs = 0; !hasFocus(selector); tabs++) {
            assertThat(tabs).as("presses of Tab to reach " + selector).isLessThan(MOST_TABS);
            new Actions(driver).sendKeys(Keys.TAB).perform();
        }
        new Actions(driver).sendKeys(keys).perform();
    }

    /**
     * Waits until the element exists and the form is not reading its file, and says whether the element has the focus.
     * The answer to a reading replaces the form's lists, so an element that was found earlier may be gone.
     */
    private boolean hasFocus(String selector) {
        String script = """
                const target = document.querySelector(arguments[0]);
                const reading = document.querySelector('#file-status')?.textContent === 'Reading the file…';
                return !target || reading ? null : target === document.activeElement;""";
        return Awaitility.await()
                .pollInSameThread()
                .pollDelay(Duration.ZERO)
                .atMost(Duration.ofMinutes(2))
                .ignoreExceptionsInstanceOf(WebDriverException.class)
                .until(() -> (Boolean) driver.executeScript(script, selector), Objects::nonNull);
    }

    public void emulate(int width, String media) {
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", width, "height", 800, "deviceScaleFactor", 1, "mobile", false));
        driver.executeCdpCommand("Emulation.setEmulatedMedia", Map.of("media", media));
    }

    public boolean scrollsSideways() {
        return (Boolean) driver.executeScript(
                "const page = document.documentElement; return page.scrollWidth > page.clientWidth");
    }

    /** What was logged since the last call: script errors, failed loads and whatever the security policy blocked. */
    public List<String> complaints() {
        return driver.manage().logs().get(LogType.BROWSER).getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    @Override
    public void close() {
        driver.quit();
    }
}
