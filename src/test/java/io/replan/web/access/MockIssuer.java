package io.replan.web.access;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import io.replan.format.Json;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Arrays;
import java.util.Base64;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** An OpenID Connect provider on loopback. Whoever visits it is signed in at once as dora, who dispatches everywhere. */
final class MockIssuer implements AutoCloseable {
    private final KeyPair keys = newKeys();
    private final HttpServer server;

    MockIssuer() throws IOException {
        server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext(
                "/.well-known/openid-configuration",
                exchange -> answer(
                        exchange,
                        Json.object()
                                .put("issuer", url())
                                .put("jwks_uri", url() + "/keys")
                                .put("authorization_endpoint", url() + "/authorize")
                                .put("token_endpoint", url() + "/token")));
        server.createContext("/keys", this::keys);
        server.createContext("/authorize", MockIssuer::authorize);
        server.createContext("/token", exchange -> {
            String token = sign(claims("dora", "replan-dispatch"));
            answer(
                    exchange,
                    Json.object()
                            .put("id_token", token)
                            .put("access_token", token)
                            .put("token_type", "Bearer"));
        });
        server.start();
    }

    String url() {
        return "http://127.0.0.1:" + server.getAddress().getPort();
    }

    /** Those of a valid token. */
    ObjectNode claims(String name, String... roles) {
        long now = Instant.now().getEpochSecond();
        ObjectNode claims = Json.object()
                .put("iss", url())
                .put("aud", "replan")
                .put("sub", "id-of-" + name)
                .put("preferred_username", name)
                .put("iat", now)
                .put("exp", now + 3600);
        Stream.of(roles).forEach(claims.putArray("groups")::add);
        return claims;
    }

    String sign(ObjectNode claims) {
        return sign(claims, keys);
    }

    static String sign(ObjectNode claims, KeyPair with) {
        String signed = base64(Json.bytes(Json.object().put("alg", "RS256").put("kid", "1"))) + "."
                + base64(Json.bytes(claims));
        try {
            Signature signature = Signature.getInstance("SHA256withRSA");
            signature.initSign(with.getPrivate());
            signature.update(signed.getBytes(StandardCharsets.US_ASCII));
            return signed + "." + base64(signature.sign());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    static KeyPair newKeys() {
        try {
            KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
            generator.initialize(2048);
            return generator.generateKeyPair();
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    @Override
    public void close() {
        server.stop(0);
    }

    private void keys(HttpExchange exchange) throws IOException {
        RSAPublicKey key = (RSAPublicKey) keys.getPublic();
        ObjectNode set = Json.object();
        set.putArray("keys")
                .addObject()
                .put("kty", "RSA")
                .put("kid", "1")
                .put("use", "sig")
                .put("n", base64(key.getModulus().toByteArray()))
                .put("e", base64(key.getPublicExponent().toByteArray()));
        answer(exchange, set);
    }

    private static void authorize(HttpExchange exchange) throws IOException {
        Map<String, String> query = Arrays.stream(
                        exchange.getRequestURI().getRawQuery().split("&", -1))
                .map(pair -> pair.split("=", 2))
                .collect(Collectors.toMap(pair -> pair[0], pair -> pair[1]));
        String back = URLDecoder.decode(query.get("redirect_uri"), StandardCharsets.UTF_8);
        exchange.getResponseHeaders().add("Location", back + "?code=once&state=" + query.get("state"));
        exchange.sendResponseHeaders(302, -1);
        exchange.close();
    }

    private static void answer(HttpExchange exchange, ObjectNode document) throws IOException {
        byte[] body = Json.bytes(document);
        exchange.getResponseHeaders().add("Content-Type", "application/json");
        exchange.sendResponseHeaders(200, body.length);
        exchange.getResponseBody().write(body);
        exchange.close();
    }

    private static String base64(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
