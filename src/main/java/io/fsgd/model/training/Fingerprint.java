package io.fsgd.model.training;

import io.fsgd.model.ModelException;
import io.fsgd.model.Names;
import io.fsgd.store.IdempotencyKeyStore.Used;
import io.fsgd.table.Schema.Purpose;
import io.fsgd.table.format.Received;
import java.io.IOException;
import java.io.OutputStream;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.Base64;

/**
 * What tells a retry from another batch under the same idempotency key: the route, the body and the parameters.
 *
 * @param sent the route, and the digest of the body as it came, which is all that the first release stored
 * @param content the route, and the digest of the body without its gzip, whose bytes vary with the time and the program
 */
record Fingerprint(String sent, String content, String parameters) {
    static MessageDigest newDigest() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("Every Java platform has SHA-256", e);
        }
    }

    /** The fingerprint of an upload, whose bytes {@code read} has seen as they came. */
    static Fingerprint of(Purpose purpose, MessageDigest read, Received body, String parameters) throws IOException {
        String sent = text(purpose, read);
        if (!body.wasGzipped()) {
            return new Fingerprint(sent, sent, parameters);
        }
        MessageDigest content = newDigest();
        body.stream().transferTo(new DigestOutputStream(OutputStream.nullOutputStream(), content));
        return new Fingerprint(sent, text(purpose, content), parameters);
    }

    /** The form that is stored with a key. The first release's has no question mark. */
    String stored() {
        return content + "?" + parameters;
    }

    boolean matches(String stored) {
        return stored.equals(stored()) || stored.equals(sent) || stored.equals(content);
    }

    /** Says how this batch differs from the one that used its key, and how to go on without learning either twice. */
    ModelException refusal(Used used) {
        String difference = "another body";
        if (used.digest().startsWith(content + "?")) {
            String first = used.digest().substring(content.length() + 1);
            difference = "the same body and "
                    + (first.isEmpty() ? "no parameters" : "other parameters (" + Names.quote(first) + ")");
        }
        return ModelException.invalid("The Idempotency-Key " + Names.quote(used.key()) + " was used before with "
                + difference + ", and that batch was learned. If this is a retry of it, there is nothing more to send."
                + " If these are other rows, give them a key of their own.");
    }

    private static String text(Purpose purpose, MessageDigest digest) {
        return purpose + ":" + Base64.getEncoder().encodeToString(digest.digest());
    }
}
