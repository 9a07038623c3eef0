package io.replan.web.access;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.replan.shop.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class AccessSettingsTest {
    private static final String SECRET = "correct-horse-battery";
    private static final String TOKENS = "replan.access.tokens";
    private static final String HOST = "quarkus.http.host";

    @ParameterizedTest
    @ValueSource(strings = {"0.0.0.0", "::", "192.0.2.7", "plant.example", "127.0.0.1.example", "localhost.example"})
    void listeningBeyondLoopbackNeedsAuthentication(String host) {
        assertThatThrownBy(() -> settings(Map.of(HOST, host)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContainingAll(host, "REPLAN_ACCESS_TOKENS", "QUARKUS_OIDC_AUTH_SERVER_URL");
        assertThatThrownBy(() -> settings(Map.of(HOST, host, TOKENS, " , "))).isInstanceOf(BadInputException.class);
        assertThat(settings(Map.of(HOST, host, TOKENS, "mes:" + SECRET + ":read"))
                        .isOpen())
                .isFalse();
        assertThat(settings(Map.of(HOST, host, "quarkus.oidc.auth-server-url", "https://id.example"))
                        .isOpen())
                .isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "localhost", "127.0.0.1", "::1", "[::1]"})
    void loopbackNeedsNone(String host) {
        assertThat(settings(Map.of(HOST, host)).isOpen()).isTrue();
    }

    @Test
    void aProviderThatIsSwitchedOffStillLeavesTheServiceClosed() {
        assertThat(settings(Map.of(
                                "quarkus.oidc.auth-server-url",
                                "https://id.example",
                                "quarkus.oidc.tenant-enabled",
                                "false"))
                        .isOpen())
                .isFalse();
    }

    @Test
    void rolesHoldOnlyInTheirShops() {
        Caller caller =
                tokens("mes:" + SECRET + ":dispatch@plant%20a+ read@rigs:1").bySecret(SECRET);
        assertThat(caller.name()).isEqualTo("mes");
        assertThat(caller.may(Role.DISPATCH, "plant a+")).isTrue();
        assertThat(caller.may(Role.READ, "plant a+")).isTrue();
        assertThat(caller.may(Role.READ, "rigs:1")).isTrue();
        assertThat(caller.may(Role.DISPATCH, "rigs:1")).isFalse();
        assertThat(caller.may(Role.READ, "other")).isFalse();
        assertThat(caller.may(Role.READ, null)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "#",
                "mes:#",
                "mes:#:",
                "mes:#:owner",
                "mes:#:read@",
                "mes:#:read@%zz",
                "mes:read:#",
                "a:#:read,b:#:read"
            })
    void aBadEntryIsNamedWithoutItsSecret(String entry) {
        assertThatThrownBy(() -> tokens("first:another-long-secret:read," + entry.replace("#", SECRET)))
                .isInstanceOf(BadInputException.class)
                .hasMessageContaining("REPLAN_ACCESS_TOKENS, entry")
                .hasMessageNotContaining(SECRET);
    }

    @Test
    void tokensComeFromAFileAsNotepadSavesIt(@TempDir Path folder) throws IOException {
        Path file = Files.writeString(
                folder.resolve("tokens"), "\uFEFF# Line 2, since May\r\n\r\nmes:" + SECRET + ":read\r\n");
        Map<String, String> setting = Map.of("replan.access.tokens-file", file.toString());
        assertThat(settings(setting).tokens().bySecret(SECRET).name()).isEqualTo("mes");
        Files.writeString(file, "# None yet\n");
        assertThatThrownBy(() -> settings(setting)).hasMessageContaining("holds no token");
    }

    @Test
    void aSessionEndsWithItsTimeOrItsToken() {
        Tokens tokens = tokens("mes:" + SECRET + ":read");
        Instant end = Instant.ofEpochSecond(2_000_000_000);
        String session = Tokens.session(SECRET, end);
        assertThat(session).doesNotContain(SECRET);
        assertThat(tokens.bySession(session, end.minusSeconds(1))).isNotNull();
        assertThat(tokens.bySession(session, end)).isNull();
        assertThat(tokens.bySession(session.replace("2000000000.", "2100000000."), end))
                .isNull();
        assertThat(tokens("mes:another-long-secret:read").bySession(session, end.minusSeconds(1)))
                .isNull();
    }

    private static Tokens tokens(String entries) {
        return settings(Map.of(TOKENS, entries)).tokens();
    }

    private static AccessSettings settings(Map<String, String> values) {
        return new AccessSettings(values::get);
    }
}
