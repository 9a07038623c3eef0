package io.replan.kafka;

import io.replan.store.Digests;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.Base64;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.jspecify.annotations.Nullable;

/** Vouches for who posted an event. Anyone who can write to the topic can name a poster, but not seal the name. */
public final class Seal {
    static final String POSTED_BY = "replan-posted-by";
    static final String HEADER = "replan-seal";

    private final SecretKeySpec key;

    public Seal(byte[] key) {
        this.key = new SecretKeySpec(key, "HmacSHA256");
    }

    /** It covers the content type, since another would make the same value another event. */
    byte[] of(byte[] poster, byte[] contentType, byte[] value) {
        try {
            Mac mac = Mac.getInstance(key.getAlgorithm());
            mac.init(key);
            return Base64.getEncoder()
                    .encode(mac.doFinal(EventSender.utf8(Digests.ofParts(poster, contentType, value))));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("Every Java has HMAC-SHA256.", e);
        }
    }

    /** The poster that a record names, if it is sealed; otherwise null. */
    @Nullable
    String poster(Map<String, byte[]> headers, byte[] value) {
        byte[] poster = headers.get(POSTED_BY);
        byte[] contentType = headers.get(EventSender.CONTENT_TYPE);
        return poster != null
                        && contentType != null
                        && MessageDigest.isEqual(of(poster, contentType, value), headers.get(HEADER))
                ? new String(poster, StandardCharsets.UTF_8)
                : null;
    }
}
