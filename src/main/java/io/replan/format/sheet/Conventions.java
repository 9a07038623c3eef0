package io.replan.format.sheet;

import java.nio.charset.Charset;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the user says about how a file is written. Each is null where the file itself must show it.
 *
 * @param dayFirst whether 03/04/2027 is in April
 * @param decimalComma whether 1,250 is a little over one
 * @param mapping a heading of the orders or operations to the column that it is, such as "duration (h)"
 */
public record Conventions(
        @Nullable Charset encoding,
        @Nullable Boolean dayFirst,
        @Nullable Boolean decimalComma,
        Map<String, String> mapping) {
    public static final Conventions UNKNOWN = new Conventions(null, null, null);

    public Conventions(@Nullable Charset encoding, @Nullable Boolean dayFirst, @Nullable Boolean decimalComma) {
        this(encoding, dayFirst, decimalComma, Map.of());
    }
}
