package io.fsgd.api.security;

import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpFilter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;

/**
 * Keeps web pages from elsewhere out of a service that has no keys. A page can post to loopback blindly, which its
 * {@code Origin} gives away, or point its own DNS name at loopback and read too, which the {@code Host} gives away.
 */
final class ForeignPageFilter extends HttpFilter {
    private static final long serialVersionUID = 1;

    /** Hosts that no one else's DNS can stand behind. */
    private static final Pattern LOCAL_OR_LITERAL =
            Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|localhost|\\[[0-9a-f:.]+]|.+\\.localhost");

    private final List<String> allowedHosts;

    ForeignPageFilter(List<String> allowedHosts) {
        this.allowedHosts =
                allowedHosts.stream().map(host -> host.toLowerCase(Locale.ROOT)).toList();
    }

    @Override
    protected void doFilter(HttpServletRequest request, HttpServletResponse response, FilterChain chain)
            throws IOException, ServletException {
        // Where forwarded headers are trusted, the server's name is X-Forwarded-Host, which a page may set as it likes.
        String sentTo = request.getHeader(HttpHeaders.HOST);
        if (!isOwnHost(request.getServerName()) || (sentTo != null && !isOwnHost(withoutPort(sentTo)))) {
            Refusal.send(
                    response,
                    HttpStatus.FORBIDDEN,
                    "With no API keys the service answers only to localhost and to IP addresses. To use another host"
                            + " name, set keys or list the name in fsgd.security.allowed-hosts.");
        } else if (isFromAnotherPage(request)) {
            Refusal.send(response, HttpStatus.FORBIDDEN, "A web page from another origin may not use this service.");
        } else {
            chain.doFilter(request, response);
        }
    }

    private boolean isOwnHost(String name) {
        String host = name.toLowerCase(Locale.ROOT);
        return LOCAL_OR_LITERAL.matcher(host).matches() || allowedHosts.contains(host);
    }

    private static String withoutPort(String host) {
        int colon = host.lastIndexOf(':');
        return colon > host.lastIndexOf(']') ? host.substring(0, colon) : host;
    }

    private static boolean isFromAnotherPage(HttpServletRequest request) {
        String origin = request.getHeader(HttpHeaders.ORIGIN);
        if (origin != null) {
            String host = request.getHeader(HttpHeaders.HOST);
            return !origin.equalsIgnoreCase("http://" + host)
                    && !origin.equalsIgnoreCase("https://" + host)
                    && !origin.equalsIgnoreCase(forwardedOrigin(request));
        }
        // Images and scripts are fetched with no Origin. Following a link shows the answer to the user alone.
        String site = request.getHeader("Sec-Fetch-Site");
        boolean foreign = "cross-site".equals(site) || "same-site".equals(site);
        return foreign
                && !(request.getMethod().equals("GET") && "document".equals(request.getHeader("Sec-Fetch-Dest")));
    }

    /**
     * The origin that a trusted proxy reports. A page from another origin cannot forge it, because the browser would ask
     * leave to send the proxy's headers, and that request is refused.
     */
    private static String forwardedOrigin(HttpServletRequest request) {
        int port = request.getServerPort();
        boolean usual = port == (request.isSecure() ? 443 : 80);
        return request.getScheme() + "://" + request.getServerName() + (usual ? "" : ":" + port);
    }
}
