package io.replan.cli;

import io.replan.format.Json;
import io.replan.format.Words;
import io.replan.shop.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** Reaches a running service over HTTP. The token comes from REPLAN_TOKEN, since other users can see a command's flags. */
final class ServiceClient {
    private static final Duration PATIENCE = Duration.ofSeconds(60);
    private static final int LONGEST_ERROR = 1 << 20;

    @Option(
            names = "--url",
            paramLabel = "URL",
            description = "The service. Default: REPLAN_URL, or http://localhost:8080. Put a token in REPLAN_TOKEN.")
    private String url = System.getenv().getOrDefault("REPLAN_URL", "http://localhost:8080");

    private @Nullable HttpClient client;

    /** The path of a shop's route; {@code rest} is empty or begins with a slash. */
    static String shopPath(String shop, String rest) {
        return "/api/shops/" + encode(shop) + rest;
    }

    static String encode(String text) {
        return URLEncoder.encode(text, StandardCharsets.UTF_8).replace("+", "%20");
    }

    byte[] get(String path) {
        return whole(request(path));
    }

    byte[] post(String path, byte[] json) {
        return whole(request(path)
                .header("Content-Type", "application/json")
                .POST(HttpRequest.BodyPublishers.ofByteArray(json)));
    }

    /** Posts files as a form's parts named "file", and the text of its part "mapping" if there is one. */
    byte[] upload(String path, Map<String, byte[]> files, @Nullable String mapping) {
        String boundary = UUID.randomUUID().toString();
        List<byte[]> body = new ArrayList<>();
        BiConsumer<String, byte[]> part = (disposition, content) -> body.addAll(List.of(
                "--%s\r\nContent-Disposition: form-data; %s\r\n\r\n"
                        .formatted(boundary, disposition)
                        .getBytes(StandardCharsets.UTF_8),
                content,
                "\r\n".getBytes(StandardCharsets.UTF_8)));
        files.forEach((name, file) -> part.accept(
                "name=\"file\"; filename=\"%s\"".formatted(name.replaceAll("[\"\\\\\\p{Cntrl}]", "_")), file));
        if (mapping != null) {
            part.accept("name=\"mapping\"; filename=\"mapping.json\"", mapping.getBytes(StandardCharsets.UTF_8));
        }
        body.add(("--" + boundary + "--\r\n").getBytes(StandardCharsets.UTF_8));
        return whole(request(path)
                .header("Content-Type", "multipart/form-data; boundary=" + boundary)
                .POST(HttpRequest.BodyPublishers.ofByteArrays(body)));
    }

    private byte[] whole(HttpRequest.Builder request) {
        try (InputStream body = open(request)) {
            return body.readAllBytes();
        } catch (IOException e) {
            throw unreachable(e);
        }
    }

    /** The body of a route's answer, as it arrives. */
    InputStream open(String path) {
        return open(request(path));
    }

    /** Whether the service was away or overloaded, so that the same call may succeed later. */
    static boolean mayPass(CommandFailure failure) {
        return failure.getCause() instanceof IOException;
    }

    private InputStream open(HttpRequest.Builder request) {
        try {
            HttpResponse<InputStream> response =
                    client().send(request.build(), HttpResponse.BodyHandlers.ofInputStream());
            if (response.statusCode() / 100 != 2) {
                try (InputStream body = response.body()) {
                    throw refusal(response.statusCode(), body.readNBytes(LONGEST_ERROR));
                }
            }
            return response.body();
        } catch (IOException e) {
            throw unreachable(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new CommandFailure("Interrupted while waiting for the service.", e);
        }
    }

    private HttpClient client() {
        if (client == null) {
            client = HttpClient.newBuilder()
                    .version(HttpClient.Version.HTTP_1_1)
                    .connectTimeout(Duration.ofSeconds(10))
                    .build();
        }
        return client;
    }

    private HttpRequest.Builder request(String path) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(address(url) + path)).timeout(PATIENCE);
        return token().isEmpty() ? request : request.header("Authorization", "Bearer " + token());
    }

    /** With no slash at its end. */
    static URI address(String url) {
        try {
            return HttpRequest.newBuilder(new URI(url.replaceFirst("/+$", "")))
                    .build()
                    .uri();
        } catch (URISyntaxException | IllegalArgumentException e) {
            throw new BadInputException(
                    "--url", Words.quote(url) + " is no address. Give one such as http://localhost:8080.");
        }
    }

    /** Empty where there is none. */
    static String token() {
        String token = System.getenv().getOrDefault("REPLAN_TOKEN", "").strip();
        if (!token.matches("[\\x21-\\x7e]*")) {
            throw new BadInputException(
                    "REPLAN_TOKEN", "It holds a character that no token has. Copy the token again.");
        }
        return token;
    }

    private RuntimeException refusal(int status, byte[] body) {
        if (status == 401) {
            return new CommandFailure("The service wants a valid token. Put one in REPLAN_TOKEN.");
        }
        String error;
        try {
            error = Json.parse(body).path("error").asText();
        } catch (BadInputException e) {
            error = "";
        }
        if (Set.of(429, 502, 503, 504).contains(status)) {
            IOException cause = new IOException("Status " + status);
            return error.isEmpty() ? unreachable(cause) : new CommandFailure(error, cause);
        }
        if (error.isEmpty()) {
            return new CommandFailure(
                    "%s answered with status %s. Check that it is Replan's address.".formatted(url, status));
        }
        return Set.of(400, 404, 413).contains(status) ? new BadInputException("", error) : new CommandFailure(error);
    }

    CommandFailure unreachable(IOException cause) {
        return new CommandFailure(
                "The service at %s does not answer, or broke off. Start it with `replan serve`, or give its address in --url."
                        .formatted(url),
                cause);
    }
}
