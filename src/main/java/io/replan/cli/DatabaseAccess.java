package io.replan.cli;

import io.replan.embedded.EmbeddedPostgres;
import io.replan.service.Failures;
import java.net.URL;
import java.sql.Driver;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.Optional;
import java.util.Properties;
import org.eclipse.microprofile.config.Config;
import org.jdbi.v3.core.ConnectionException;
import org.jdbi.v3.core.HandleCallback;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.JdbiException;

/** How to reach a database from outside Quarkus. A failure is one sentence, with no password in it. */
record DatabaseAccess(String url, Properties login) {
    static final String URL = "quarkus.datasource.jdbc.url";
    static final String USER = "quarkus.datasource.username";
    static final String PASSWORD = "quarkus.datasource.password";
    static final String DRIVER = "quarkus.datasource.jdbc.additional-jdbc-properties.";

    /** The user's own database; empty where none is configured. */
    static Optional<DatabaseAccess> configured(Config settings) {
        return settings.getOptionalValue(URL, String.class).map(url -> {
            Properties login = new Properties();
            login.setProperty(
                    "loginTimeout", String.valueOf(Servers.patience(settings).toSeconds()));
            // A pooler would lose prepared statements.
            login.setProperty("prepareThreshold", "0");
            settings.getOptionalValue(USER, String.class).ifPresent(user -> login.setProperty("user", user));
            settings.getOptionalValue(PASSWORD, String.class)
                    .ifPresent(password -> login.setProperty("password", password));
            for (String name : settings.getPropertyNames()) {
                if (name.replace('-', '.').startsWith(DRIVER.replace('-', '.'))) {
                    settings.getOptionalValue(name, String.class)
                            .ifPresent(value -> login.setProperty(name.substring(DRIVER.length()), value));
                }
            }
            return new DatabaseAccess(url, login);
        });
    }

    static DatabaseAccess of(EmbeddedPostgres server) {
        Properties login = new Properties();
        login.setProperty("user", EmbeddedPostgres.USER);
        login.setProperty("password", server.password());
        return new DatabaseAccess(server.jdbcUrl(), login);
    }

    /** Throws {@link CommandFailure} where the database cannot be reached, or a statement fails. */
    <T, X extends Exception> T use(HandleCallback<T, X> work) throws X {
        if (address().contains("@") || DriverManager.drivers().noneMatch(this::suits)) {
            throw new CommandFailure(
                    "QUARKUS_DATASOURCE_JDBC_URL is no PostgreSQL address: give it as jdbc:postgresql://HOST:5432/DATABASE,"
                            + " with the account in QUARKUS_DATASOURCE_USERNAME and QUARKUS_DATASOURCE_PASSWORD.");
        }
        try {
            return Jdbi.create(url, login).withHandle(work);
        } catch (ConnectionException e) {
            throw new CommandFailure(
                    "PostgreSQL at %s cannot be used (%s): start it, or correct QUARKUS_DATASOURCE_JDBC_URL, _USERNAME and _PASSWORD."
                            .formatted(address(), Failures.rootMessage(e).replaceFirst("\\.$", "")),
                    e);
        } catch (JdbiException e) {
            throw new CommandFailure(
                    "PostgreSQL at %s refused a statement: %s".formatted(address(), Failures.rootMessage(e)), e);
        }
    }

    @Override
    public String toString() {
        return address();
    }

    private String address() {
        return url.replaceFirst("\\?.*", "");
    }

    private boolean suits(Driver driver) {
        try {
            return driver.acceptsURL(url);
        } catch (SQLException e) {
            return false;
        }
    }
}
