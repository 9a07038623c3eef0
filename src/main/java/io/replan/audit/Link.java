package io.replan.audit;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Arrays;
import java.util.HexFormat;

/**
 * One record's place in a shop's chain. A record is a JSON object that names the hash before it. Its own hash is its last
 * field, and covers every byte before that field, so checking it needs no canonical form of JSON.
 *
 * @param hash SHA-256, in hexadecimal
 */
public record Link(long position, String hash) {
    static final int HASH_LENGTH = 64;

    /** What the first record follows. */
    public static final Link START = new Link(0, "0".repeat(HASH_LENGTH));

    /** The link of the next record, whose hashed bytes are these parts. */
    public Link next(byte[]... parts) {
        return new Link(position + 1, sha256(parts));
    }

    /** What follows a record's hashed bytes on its line. */
    public byte[] closing() {
        return (",\"hash\":\"" + hash + "\"}").getBytes(StandardCharsets.UTF_8);
    }

    /** The last line of an export that ends here. It tells a whole file from one that was cut short. */
    public byte[] endLine() {
        return ("{\"kind\":\"end\",\"position\":" + position + ",\"hash\":\"" + hash + "\"}")
                .getBytes(StandardCharsets.UTF_8);
    }

    /** A schedule as it is published: with the link of its own record. */
    public byte[] anchor(byte[] schedule) {
        byte[] chain = (",\"chain\":{\"position\":" + position + ",\"hash\":\"" + hash + "\"}}")
                .getBytes(StandardCharsets.UTF_8);
        byte[] anchored = Arrays.copyOf(schedule, schedule.length - 1 + chain.length);
        System.arraycopy(chain, 0, anchored, schedule.length - 1, chain.length);
        return anchored;
    }

    static String sha256(byte[]... parts) {
        try {
            MessageDigest digest = MessageDigest.getInstance("SHA-256");
            for (byte[] part : parts) {
                digest.update(part);
            }
            return HexFormat.of().formatHex(digest.digest());
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java has SHA-256", e);
        }
    }
}
