package io.fsgd.table.format;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.fsgd.table.TableException;
import io.fsgd.table.TableException.Kind;
import io.fsgd.table.text.Bytes;
import io.fsgd.table.text.Spool;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Finds the character encoding of a body, and rewrites the body as UTF-8. */
final class Encodings {
    private static final Charset WESTERN = Charset.forName("windows-1252");
    private static final int BUFFER = 32 << 10;

    /** Bytes beyond ASCII that Western text uses: letters, and signs such as the euro, degree, micro and quotes. */
    private static final String WESTERN_SIGNS = "€£¥¢°µ²³½¼¾±×·§©®ºª´¿¡«»–—‘’‚“”„…•™‰\u00A0";

    private Encodings() {}

    /** The encoding that the first bytes prove: by a byte-order mark, or by the zero bytes of UTF-16. */
    static @Nullable Charset marked(byte[] head) {
        if (Bytes.startsWith(head, 0xEF, 0xBB, 0xBF)) {
            return UTF_8;
        } else if (Bytes.startsWith(head, 0xFF, 0xFE, 0, 0) || Bytes.startsWith(head, 0, 0, 0xFE, 0xFF)) {
            return Charset.forName("UTF-32");
        } else if (Bytes.startsWith(head, 0xFF, 0xFE)) {
            return UTF_16LE;
        } else if (Bytes.startsWith(head, 0xFE, 0xFF)) {
            return UTF_16BE;
        }
        int[] zeros = new int[2];
        for (int i = 0; i < head.length; i++) {
            zeros[i % 2] += head[i] == 0 ? 1 : 0;
        }
        if (4 * Math.max(zeros[0], zeros[1]) > head.length && 10 * Math.min(zeros[0], zeros[1]) < zeros[0] + zeros[1]) {
            return zeros[1] > zeros[0] ? UTF_16LE : UTF_16BE;
        }
        return null;
    }

    /** UTF-8 if the body is valid as that, else Windows-1252 if it reads as Western text. */
    static Charset detect(Spool body, List<String> warnings) throws IOException {
        long fault = decode(body, UTF_8, Writer.nullWriter());
        if (fault < 0) {
            return UTF_8;
        }
        if (!looksWestern(body)) {
            throw TableException.ofParameter(
                    Kind.UNREADABLE,
                    "encoding",
                    "Line " + lineOf(body, fault) + " is not UTF-8, and the file does not read as Windows-1252"
                            + " either. Save it as UTF-8, or name its encoding, such as ?encoding=windows-1251,"
                            + " gbk or shift_jis.");
        }
        warnings.add("The file is not UTF-8 and was read as Windows-1252; if that is wrong, set ?encoding=.");
        return WESTERN;
    }

    /** Checks the body against its encoding while writing it as UTF-8. */
    static void recode(Spool body, Charset charset, OutputStream into) throws IOException {
        Writer writer = new OutputStreamWriter(into, UTF_8);
        long fault = decode(body, charset, writer);
        if (fault >= 0) {
            throw TableException.ofParameter(
                    Kind.UNREADABLE,
                    "encoding",
                    "Line " + lineOf(body, fault) + " is not valid " + charset.name()
                            + ". Save the file as UTF-8, or name its true encoding with ?encoding=.");
        }
        writer.flush();
    }

    /** Returns the position of the first byte that cannot be decoded, or -1. */
    private static long decode(Spool body, Charset charset, Writer into) throws IOException {
        CharsetDecoder decoder = charset.newDecoder();
        int room = (int) Math.min(BUFFER, body.size() + 8);
        ByteBuffer bytes = ByteBuffer.allocate(room);
        CharBuffer chars = CharBuffer.allocate(room);
        for (long position = 0; position < body.size(); position += bytes.position()) {
            int length = (int) Math.min(room, body.size() - position);
            body.read(position, bytes.array(), 0, length);
            bytes.clear().limit(length);
            CoderResult result = decoder.decode(bytes, chars.clear(), position + length == body.size());
            if (result.isError()) {
                return position + bytes.position();
            }
            into.write(chars.array(), 0, chars.position());
        }
        return -1;
    }

    /**
     * In Western text, bytes beyond ASCII stand alone or in twos among ASCII letters. Other scripts fill whole words
     * with them, and a damaged UTF-8 file has them in pairs such as "Ã¶".
     */
    private static boolean looksWestern(Spool body) throws IOException {
        char[] decoded = new char[128];
        for (int i = 0; i < decoded.length; i++) {
            decoded[i] = new String(new byte[] {(byte) (i + 128)}, WESTERN).charAt(0);
        }
        long high = 0;
        long odd = 0;
        int run = 0;
        int previous = 0;
        byte[] buffer = new byte[BUFFER];
        InputStream in = body.stream(0);
        for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
            for (int i = 0; i < count; i++) {
                int c = buffer[i] & 0xFF;
                run = c < 128 || c == 0xA0 ? 0 : run + 1;
                if (c >= 128) {
                    char sign = decoded[c - 128];
                    if (sign == 0xFFFD || (c < 0xC0 && (previous == 0xC2 || previous == 0xC3))) {
                        return false;
                    }
                    high++;
                    odd += run > 2 || !(Character.isLetter(sign) || WESTERN_SIGNS.indexOf(sign) >= 0) ? 1 : 0;
                }
                previous = c;
            }
        }
        return 20 * odd <= high;
    }

    private static long lineOf(Spool body, long position) {
        long feeds = 0;
        long returns = 0;
        for (long at = 0; at < position; at += BUFFER) {
            for (byte c : body.bytes(at, (int) Math.min(BUFFER, position - at))) {
                feeds += c == '\n' ? 1 : 0;
                returns += c == '\r' ? 1 : 0;
            }
        }
        return 1 + Math.max(feeds, returns);
    }
}
