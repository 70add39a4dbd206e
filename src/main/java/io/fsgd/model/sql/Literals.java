package io.fsgd.model.sql;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The insides of literals. An array is written as one text that the engine splits, because a parser takes far longer
 * over 100,000 tokens than over one.
 */
final class Literals {
    private static final int PRIVATE_USE = 0xE000;

    private Literals() {}

    static String list(double[] numbers) {
        return Arrays.stream(numbers).mapToObj(Sql::digits).collect(Collectors.joining(","));
    }

    static String list(int[] numbers) {
        return Arrays.stream(numbers).mapToObj(Integer::toString).collect(Collectors.joining(","));
    }

    /** A character that none of the texts has, and that means nothing in a regular expression. */
    static String separator(List<String> texts) {
        BitSet used = new BitSet();
        texts.forEach(text -> text.codePoints().forEach(used::set));
        return Character.toString(
                ",;~".chars().filter(usual -> !used.get(usual)).findFirst().orElse(used.nextClearBit(PRIVATE_USE)));
    }

    /** Whether a character could be lost or changed on its way through an editor or a terminal. */
    static boolean isInvisible(int point) {
        return Character.isISOControl(point)
                || (point != ' ' && Character.isSpaceChar(point))
                || Character.getType(point) == Character.FORMAT;
    }

    static String hex(String text) {
        return HexFormat.of().formatHex(text.getBytes(UTF_8));
    }
}
