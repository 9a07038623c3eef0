package io.replan.store.history;

import com.github.luben.zstd.Zstd;
import com.github.luben.zstd.ZstdCompressCtx;
import com.github.luben.zstd.ZstdDecompressCtx;

/** Compresses a document against an earlier one, so that little more than their difference is stored. */
final class Frames {
    /** The key of a frame that stands alone. */
    static final byte[] NO_KEY = new byte[0];

    private static final int LEVEL = 3;

    private Frames() {}

    static byte[] pack(byte[] document, byte[] key) {
        try (ZstdCompressCtx zstd = new ZstdCompressCtx()) {
            zstd.setLevel(LEVEL).setChecksum(true);
            if (key.length > 0) {
                // The window must reach back to the same place in the key.
                zstd.setWindowLog(Math.min(27, Math.max(10, log2(key.length + document.length))));
                zstd.loadDict(key);
            }
            return zstd.compress(document);
        }
    }

    static byte[] unpack(byte[] frame, byte[] key) {
        try (ZstdDecompressCtx zstd = new ZstdDecompressCtx()) {
            if (key.length > 0) {
                zstd.loadDict(key);
            }
            return zstd.decompress(frame, Math.toIntExact(Zstd.getFrameContentSize(frame)));
        }
    }

    private static int log2(int size) {
        return Integer.SIZE - Integer.numberOfLeadingZeros(size);
    }
}
