package io.fsgd.api.http;

import io.fsgd.model.ModelException;
import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.springframework.http.HttpHeaders;
import org.springframework.http.InvalidMediaTypeException;
import org.springframework.http.MediaType;

/** Chooses the form of an answer. */
public final class Accept {
    private Accept() {}

    /** The type that the request prefers by name; JSON unless that is one of the others. */
    public static String choose(HttpServletRequest request, String... others) {
        String accept = request.getHeader(HttpHeaders.ACCEPT);
        if (accept == null || Arrays.stream(others).noneMatch(accept::contains)) {
            return MediaType.APPLICATION_JSON_VALUE;
        }
        try {
            return MediaType.parseMediaTypes(accept).stream()
                    .filter(type -> type.getQualityValue() > 0)
                    .sorted(Comparator.comparingDouble(MediaType::getQualityValue)
                            .reversed())
                    .map(type -> type.getType() + "/" + type.getSubtype())
                    .filter(type -> type.equals(MediaType.APPLICATION_JSON_VALUE)
                            || List.of(others).contains(type))
                    .findFirst()
                    .orElse(MediaType.APPLICATION_JSON_VALUE);
        } catch (InvalidMediaTypeException e) {
            throw new ModelException(
                    ModelException.Kind.MALFORMED,
                    "The Accept header cannot be read; give application/json or " + String.join(" or ", others) + ".");
        }
    }
}
