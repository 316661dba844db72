package dev.surety.pages;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.surety.support.Api;
import dev.surety.support.Browser;
import dev.surety.support.Jar;
import dev.surety.support.Secured;
import dev.surety.support.Shop;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.awaitility.Awaitility;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;
import tools.jackson.databind.JsonNode;

/** The packaged jar, with keys, in a real browser. */
class BrowserIT {
    private static final String MARKUP = "</title></svg><img src=x onerror=alert(1)><script>alert(2)</script>\"'&lt;";

    @TempDir
    static Path folder;

    private static Jar jar;
    private static Browser browser;
    private static Api api;

    @BeforeAll
    static void start() throws IOException {
        jar = Jar.start(folder, "512m", "--surety.access.admin-key=" + Secured.ADMIN_KEY, "--surety.jobs.workers=1");
        api = jar.api().with("X-API-Key", Secured.ADMIN_KEY);
        browser = Browser.open(api.base(), folder);
    }

    @AfterAll
    static void stop() {
        if (browser != null) {
            browser.close();
        }
        jar.close();
    }

    @BeforeEach
    void signIn() {
        browser.emulate(1100, "screen");
        browser.driver().manage().deleteAllCookies();
        browser.go("/new");
        browser.press("#key", Secured.ADMIN_KEY, Keys.ENTER);
        browser.find("#form");
        browser.complaints();
    }

    @AfterEach
    void nothingWasBlockedOrBroken() {
        assertThat(browser.complaints()).allMatch(complaint -> complaint.matches(".*status of (400|401|422).*"));
    }

    @Test
    void theKeyboardAloneGoesFromTheExampleToADownloadAndARevocation() throws IOException {
        browser.press("[name=loadExample]", Keys.ENTER);
        browser.awaitText("#preview", "10,903 decisions in 1,500 episodes");
        browser.press("#certify", Keys.ENTER);
        browser.awaitText("#verdict h1", "ACCEPT");
        String id = StringUtils.substringAfterLast(browser.driver().getCurrentUrl(), "/");
        JsonNode certificate = api.await(id).get("certificate");
        assertThat(browser.find(".reason").getText())
                .isEqualTo(certificate.get("reason").asString());
        assertThat(browser.find(".proven").getRect().getX())
                .isGreaterThan(browser.find(".margin").getRect().getX());

        browser.press("#downloads a[href$='/content']", Keys.ENTER);
        Path download = folder.resolve("candidate-for-example-log.csv");
        Awaitility.await()
                .atMost(Duration.ofMinutes(1))
                .ignoreExceptions()
                .untilAsserted(() -> assertThat(DigestUtils.sha256Hex(Files.readAllBytes(download)))
                        .isEqualTo(certificate.get("policySha256").asString()));

        browser.press("#revoke summary", Keys.ENTER);
        browser.press("#reason", MARKUP);
        browser.press("#revoke button", Keys.ENTER);
        browser.awaitText("#verdict h1", "Revoked");
        assertThat(browser.find(".reason").getText()).isEqualTo(MARKUP);
        assertThat(api.await(id).at("/revocation/reason").asString()).isEqualTo(MARKUP);

        browser.press("header button", Keys.ENTER);
        browser.find("#key");
        browser.go("/certifications/" + id);
        assertThat(browser.find("h1").getText()).isEqualTo("Sign in");
    }

    @Test
    void theChosenFilesLastThroughARefusalAndADryRun() throws IOException {
        int stored = api.get("datasets").json().get("items").size();
        browser.find("#log")
                .sendKeys(Files.writeString(
                                folder.resolve("shop.csv"), Shop.log(1500, 1).replaceFirst("reward", "profit"))
                        .toString());
        browser.find("#file-columns select");
        browser.press("[name=kind]:checked", Keys.ARROW_DOWN);
        browser.press("#baselinePolicy", "As in");
        browser.find("#baseline")
                .sendKeys(Files.writeString(folder.resolve("live.csv"), Shop.BASELINE)
                        .toString());
        browser.press("#discount", "0.7");
        browser.press("[name='rewardRange.min']", "0", Keys.TAB, "1", Keys.ENTER);
        browser.awaitText("#preview", "The log was refused");
        assertThat(browser.has("#certify")).isFalse();

        browser.press("#columns summary", Keys.ENTER);
        browser.press("[name='log.reward']", "profit", Keys.ENTER);
        browser.awaitText("#question", "More \"profit\" is better");
        browser.press("#options summary", Keys.ENTER);
        browser.press("#margin", "9,0");
        assertThat(browser.has("#certify"))
                .as("a changed form needs a new dry run")
                .isFalse();
        browser.press("#dry-run", Keys.ENTER);
        browser.awaitText("#preview", "Margin: It must be a number");
        browser.press("#margin", Keys.END, Keys.BACK_SPACE, Keys.BACK_SPACE, Keys.ENTER);
        browser.awaitText("#preview", "a gain above 9");
        assertThat(api.get("datasets").json().get("items")).hasSize(stored);

        browser.press("#certify", Keys.ENTER);
        browser.awaitText("#verdict h1", "REJECT");
        assertThat(browser.find("#advice").getText()).contains("What would help");
        assertThat(browser.find(".proven").getRect().getX())
                .isLessThan(browser.find(".margin").getRect().getX());

        browser.go("/certifications");
        browser.press("#verdict", "REJECT");
        browser.press(".filters button", Keys.ENTER);
        browser.find("option[selected]");
        assertThat(browser.find(".stacked").getText()).contains("shop.csv").doesNotContain("ACCEPT", "Revoked");
    }

    @Test
    void anAbFileAloneGoesToACertificate() {
        browser.find("#log")
                .sendKeys(Path.of("examples/ab-test/test.csv").toAbsolutePath().toString());
        browser.awaitText("#file-columns", "phone");
        browser.press("[name='role.2']", "The action");
        browser.press("[name='role.3']", "The outcome");
        browser.awaitText("#baselinePolicy", "Always old");
        assertThat(browser.find("#discount").isDisplayed()).isFalse();

        browser.press("#baselinePolicy", "Always old");
        browser.press("#candidatePolicy", "Always new");
        browser.press("[name=split]", Keys.SPACE);
        browser.press("[name='rewardRange.min']", "0", Keys.TAB, "1", Keys.ENTER);
        browser.awaitText("#preview", "8,000 decisions, with 2 actions");
        browser.press("#certify", Keys.ENTER);

        browser.awaitText("#verdict h1", "ACCEPT");
        assertThat(browser.find("#bounds").getText())
                .contains("the average of retained per decision")
                .doesNotContain("return");
        assertThat(browser.find("#changes").getText()).contains("Always", "new", "old");

        browser.driver().navigate().back();
        browser.awaitText("#candidatePolicy option:checked", "Always new");
        browser.press("#dry-run", Keys.ENTER);
        browser.awaitText("#question", "More \"retained\" is better");
    }

    @Test
    void noChoiceIsLostToAnotherOutcomeOrAnotherFile() throws IOException {
        String log = "arm,sold,kept\nA,0,1\nB,1,0\n";
        Consumer<String> choose =
                name -> browser.find("#log").sendKeys(folder.resolve(name).toString());
        Files.writeString(folder.resolve("first.csv"), log + "B,plenty,1\n");
        Files.writeString(folder.resolve("broken.csv"), "");
        Files.writeString(folder.resolve("mended.csv"), log + "B,1,1\n");
        choose.accept("first.csv");
        browser.press("[name='role.0']", "The action");
        browser.press("[name='role.2']", "The outcome");
        browser.awaitText("#baselinePolicy", "Always B");
        browser.press("#baselinePolicy", "Always A");
        browser.press("#candidatePolicy", "Always B");

        browser.find("option[value='reward:sold']").click();
        browser.awaitText("#file-status", "plenty");
        browser.press("#dry-run", Keys.ENTER);
        browser.awaitText("#preview", "was refused");
        browser.press(".remove", Keys.ENTER);
        assertThat(browser.find("#log").getDomProperty("value")).isEmpty();
        choose.accept("broken.csv");
        browser.awaitText("#file-status", "cannot be read");
        choose.accept("mended.csv");
        browser.awaitText("#file-columns", "sold");

        assertThat(browser.find("#form").getText()).doesNotContain("refused", "plenty", "Reading the file");
        browser.press("[name=split]", Keys.SPACE);
        browser.press("#dry-run", Keys.ENTER);
        browser.awaitText("#question", "Does \"always B\" do better than \"always A\"");
        assertThat(browser.find("#question").getText()).contains("More \"sold\"");

        browser.driver().manage().deleteAllCookies();
        choose.accept("first.csv");
        browser.awaitText("#file-status", "Your sign-in has ended");
    }

    @Test
    void aWaitingJobsPageBecomesItsCertificate() {
        String slow = api.postJson(
                        "certifications",
                        Map.of(
                                "modelId",
                                api.upload(
                                        "models",
                                        "state,action,next_state,probability,reward\n"
                                                + IntStream.range(0, 20_000)
                                                        .mapToObj(x -> "%1$d,go,%2$d,0.5,%3$d\n%1$d,go,%1$d,0.5,%3$d\n"
                                                                .formatted(x, (x + 1) % 20_000, x / 10_000))
                                                        .collect(joining())),
                                "baselinePolicyId",
                                api.upload(
                                        "policies",
                                        "state,action\n"
                                                + IntStream.range(0, 20_000)
                                                        .mapToObj(x -> x + ",go\n")
                                                        .collect(joining())),
                                "discount",
                                0.9999999,
                                "uncertainty",
                                Map.of("error", 1e-9)))
                .expect(202)
                .id();
        browser.go("/certifications/"
                + api.postJson("certifications", Shop.request(api, 1500, 2))
                        .expect(202)
                        .id());
        assertThat(browser.find("h1").getText()).isEqualTo("Queued");
        assertThat(browser.find("progress").isDisplayed()).isTrue();

        api.post("certifications/" + slow + "/cancel", "").expect(200);
        browser.awaitText("#verdict h1", "ACCEPT");
    }

    @Test
    void longLabelsWithMarkupStayTextAndFitAPhoneAndPaper() {
        UnaryOperator<String> relabel = table ->
                table.replace("loyal", '"' + MARKUP.replace("\"", "\"\"") + '"').replace("offer", "W".repeat(1000));
        String name = "?name=" + URLEncoder.encode(MARKUP + "N".repeat(120), UTF_8);
        String dataset = api.upload("datasets" + name, relabel.apply(Shop.log(1500, 3)));
        String baseline = api.upload("policies" + name, relabel.apply(Shop.BASELINE));
        String job = api.certify(
                        Map.of("datasetId", dataset, "baselinePolicyId", baseline, "discount", 0.7, "margin", 9))
                .get("id")
                .asString();
        for (String path : List.of(
                "/certifications/" + job,
                "/datasets/" + dataset,
                "/policies/" + baseline,
                "/certifications",
                "/datasets",
                "/new")) {
            browser.go(path);
            assertThat(browser.has("main img, main script")).as(path).isFalse();
            for (String media : List.of("screen", "print")) {
                browser.emulate(media.equals("print") ? 700 : 320, media);
                assertThat(browser.scrollsSideways()).as(path + " on " + media).isFalse();
                assertThat(browser.find("nav").isDisplayed()).isEqualTo(media.equals("screen"));
            }
        }
        browser.go("/datasets/" + dataset);
        assertThat(browser.find(".coverage svg title").getDomProperty("textContent"))
                .startsWith(MARKUP);
    }

    @Test
    void aScriptThatGotIntoAPageWouldNotRun() {
        browser.driver().executeScript("const image = new Image(); image.src = 'data:,'; document.body.append(image)");
        assertThatThrownBy(() -> browser.driver().executeScript("document.body.innerHTML = '<b>'"))
                .hasMessageContaining("TrustedHTML");
        assertThat(browser.complaints()).anyMatch(complaint -> complaint.contains("Content Security Policy"));
    }
}
