package io.fsgd.api.svg;

import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.web.util.HtmlUtils;

/** A drawing on white. Only {@link #text} takes users' words, and it escapes them. */
public final class Svg {
    /** What XML cannot hold, even escaped. */
    private static final Pattern NOT_XML = Pattern.compile("[\\p{Cntrl}\\p{Cs}\\x{FFFE}\\x{FFFF}]");

    private final StringBuilder out = new StringBuilder();

    /** Starts a drawing of this size in pixels. */
    public Svg(int width, int height) {
        out.append(String.format(
                Locale.ROOT,
                "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" viewBox=\"0 0 %1$d %2$d\""
                        + " font-family=\"sans-serif\">%n",
                width,
                height));
        rect(0, 0, width, height, "#fff", 1);
    }

    public void rect(double x, double y, double width, double height, String fill, double opacity) {
        out.append("<rect x=\"").append(round(x)).append("\" y=\"").append(round(y));
        out.append("\" width=\"").append(round(width)).append("\" height=\"").append(round(height));
        out.append("\" fill=\"").append(fill);
        out.append(opacity < 1 ? "\" opacity=\"" + round(opacity) : "").append("\"/>\n");
    }

    /** A line through some points, or a shape if the attributes give it a fill. */
    public void line(double[] x, double[] y, String attributes) {
        out.append("<polyline points=\"");
        for (int i = 0; i < x.length; i++) {
            out.append(i == 0 ? "" : " ").append(round(x[i])).append(',').append(round(y[i]));
        }
        out.append("\" ").append(attributes).append("/>\n");
    }

    /** Writes text whose {@code start}, {@code middle} or {@code end} lies at a point. */
    public void text(double x, double y, String text, String anchor, int size, String fill) {
        out.append("<text x=\"").append(round(x)).append("\" y=\"").append(round(y));
        out.append("\" text-anchor=\"").append(anchor).append("\" font-size=\"").append(size);
        out.append("\" fill=\"").append(fill).append("\">");
        out.append(HtmlUtils.htmlEscape(NOT_XML.matcher(text).replaceAll(" "), "UTF-8"));
        out.append("</text>\n");
    }

    public String finish() {
        return out + "</svg>\n";
    }

    private static double round(double value) {
        return (double) Math.round(100 * value) / 100;
    }
}
