package io.replan.testing;

import static org.assertj.core.api.Assertions.assertThat;

import com.microsoft.playwright.Browser;
import com.microsoft.playwright.BrowserType;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Playwright;
import java.net.URI;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Real Chromium, found on the PATH. An error in a page's script fails the test when the browser is closed. */
public final class Board implements AutoCloseable {
    private final List<String> errors = new ArrayList<>();
    private final Playwright playwright;
    private final Browser browser;

    public Board() {
        Path chromium = Outcome.tool("chromium");
        playwright = Playwright.create(
                new Playwright.CreateOptions().setEnv(Map.of("PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD", "1")));
        browser = playwright
                .chromium()
                .launch(new BrowserType.LaunchOptions()
                        .setExecutablePath(chromium)
                        .setArgs(List.of("--disable-quic")));
    }

    /** In a window of its own, with no cookies. */
    public Page open(URI address) {
        return open(address, ZoneId.of("UTC"));
    }

    /** The same on a computer in this time zone. */
    public Page open(URI address, ZoneId zone) {
        Page page = browser.newPage(
                new Browser.NewPageOptions().setViewportSize(1440, 860).setTimezoneId(zone.getId()));
        page.setDefaultTimeout(60_000);
        page.onPageError(errors::add);
        page.navigate(address.toString());
        return page;
    }

    @Override
    public void close() {
        playwright.close();
        assertThat(errors).isEmpty();
    }
}
