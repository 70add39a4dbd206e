package io.fsgd.api.http;

import io.fsgd.learn.InvalidSpecException;
import io.fsgd.learn.InvalidStateException;
import io.fsgd.model.ModelException;
import io.fsgd.model.Names;
import io.fsgd.store.session.SqlStates;
import io.fsgd.table.TableException;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessException;
import org.springframework.dao.DataIntegrityViolationException;
import org.springframework.dao.InvalidDataAccessApiUsageException;
import org.springframework.dao.InvalidDataAccessResourceUsageException;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.HttpStatusCode;
import org.springframework.http.MediaType;
import org.springframework.http.ProblemDetail;
import org.springframework.http.ResponseEntity;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.transaction.TransactionException;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.request.WebRequest;
import org.springframework.web.servlet.mvc.method.annotation.ResponseEntityExceptionHandler;
import org.springframework.web.servlet.resource.NoResourceFoundException;

/** Turns every failure into RFC 9457 problem details. Only messages that were written for users reach one. */
@RestControllerAdvice
class Problems extends ResponseEntityExceptionHandler {
    private static final Logger LOG = LoggerFactory.getLogger(Problems.class);
    private static final String RETRY_SECONDS = "1";

    @ExceptionHandler
    ResponseEntity<Object> refused(ModelException e) {
        HttpStatus status = switch (e.kind()) {
            case MALFORMED -> HttpStatus.BAD_REQUEST;
            case NOT_FOUND -> HttpStatus.NOT_FOUND;
            case CONFLICT -> HttpStatus.CONFLICT;
            case TOO_LARGE -> HttpStatus.CONTENT_TOO_LARGE;
            case INVALID -> HttpStatus.UNPROCESSABLE_CONTENT;
            case BUSY -> HttpStatus.TOO_MANY_REQUESTS;
            case CORRUPT -> HttpStatus.INTERNAL_SERVER_ERROR;
        };
        if (status.is5xxServerError()) {
            LOG.error("{}", oneLine(e.getMessage()));
        }
        return answer(status, e.getMessage());
    }

    /** A scoped key asked for something that the request's path alone does not show. */
    @ExceptionHandler
    ResponseEntity<Object> forbidden(AccessDeniedException e) {
        return answer(HttpStatus.FORBIDDEN, e.getMessage());
    }

    @ExceptionHandler({InvalidSpecException.class, InvalidStateException.class})
    ResponseEntity<Object> invalid(RuntimeException e) {
        return answer(HttpStatus.UNPROCESSABLE_CONTENT, e.getMessage());
    }

    @ExceptionHandler
    ResponseEntity<Object> unreadable(TableException e) {
        ProblemDetail problem =
                ProblemDetail.forStatusAndDetail(HttpStatusCode.valueOf(e.kind().status()), e.getMessage());
        add(problem, "row", e.row());
        add(problem, "column", e.column());
        add(problem, "value", e.value());
        add(problem, "expected", e.expected());
        add(problem, "parameter", e.parameter());
        return answer(problem, new HttpHeaders());
    }

    @ExceptionHandler(InvalidParameterException.class)
    ResponseEntity<Object> badQuery() {
        return answer(
                HttpStatus.BAD_REQUEST,
                "The query string cannot be read. Percent-encode it as UTF-8, with %25 for a percent sign.");
    }

    @ExceptionHandler({DataAccessException.class, TransactionException.class})
    ResponseEntity<Object> databaseAway(RuntimeException e, HttpServletResponse response) throws Exception {
        if (e instanceof DataIntegrityViolationException
                || e instanceof InvalidDataAccessResourceUsageException
                || e instanceof InvalidDataAccessApiUsageException) {
            return unexpected(e, response);
        }
        LOG.warn(
                "A request failed in the database: {}",
                oneLine(NestedExceptionUtils.getMostSpecificCause(e).toString()));
        return answer(
                HttpStatus.SERVICE_UNAVAILABLE,
                (SqlStates.isDiskFault(e)
                                ? "The database's disk is full or failing."
                                : "The database is not available.")
                        + " Try again; with an Idempotency-Key, a batch counts once even if this attempt was saved.");
    }

    /** The client's connection broke; faults of our own files are unchecked. */
    @ExceptionHandler(IOException.class)
    @Nullable
    ResponseEntity<Object> brokenOff(HttpServletResponse response) {
        return response.isCommitted()
                ? null
                : answer(HttpStatus.BAD_REQUEST, "The body broke off or stalled before its end. Nothing was changed.");
    }

    @ExceptionHandler
    ResponseEntity<Object> unexpected(Exception e, HttpServletResponse response) throws Exception {
        if (response.isCommitted()) {
            // The container then drops the connection, so that half an answer is not taken for a whole one.
            throw e;
        }
        LOG.error("A request failed", e);
        response.resetBuffer();
        if (NestedExceptionUtils.getMostSpecificCause(e) instanceof OutOfMemoryError) {
            return answer(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "The service ran out of memory. Try again, with an Idempotency-Key if this was a batch. If it"
                            + " recurs, give the service more heap, or lower fsgd.limits.work-size or model-size.");
        }
        return answer(HttpStatus.INTERNAL_SERVER_ERROR, "The service failed; its log has the cause.");
    }

    @Override
    protected ResponseEntity<Object> handleTypeMismatch(
            TypeMismatchException e, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        return answer(
                status,
                "The parameter '" + e.getPropertyName() + "' is " + Names.quote(String.valueOf(e.getValue()))
                        + "; give " + wanted(e.getRequiredType()) + ".");
    }

    private static String wanted(@Nullable Class<?> type) {
        if (type == Boolean.class) {
            return "true or false";
        }
        return type == Double.class ? "a number" : "a whole number";
    }

    @Override
    protected ResponseEntity<Object> handleNoResourceFoundException(
            NoResourceFoundException e, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        return answer(status, "There is no such route. /swagger-ui.html lists them.");
    }

    @Override
    protected ResponseEntity<Object> createResponseEntity(
            @Nullable Object body, HttpHeaders headers, HttpStatusCode status, WebRequest request) {
        return answer(body instanceof ProblemDetail problem ? problem : ProblemDetail.forStatus(status), headers);
    }

    private static ResponseEntity<Object> answer(HttpStatusCode status, @Nullable String detail) {
        return answer(ProblemDetail.forStatusAndDetail(status, detail), new HttpHeaders());
    }

    private static ResponseEntity<Object> answer(ProblemDetail problem, HttpHeaders headers) {
        ResponseEntity.BodyBuilder answer = ResponseEntity.status(problem.getStatus())
                .headers(headers)
                .contentType(MediaType.APPLICATION_PROBLEM_JSON);
        if (problem.getStatus() == HttpStatus.TOO_MANY_REQUESTS.value()
                || problem.getStatus() == HttpStatus.SERVICE_UNAVAILABLE.value()) {
            answer.header(HttpHeaders.RETRY_AFTER, RETRY_SECONDS);
        }
        return answer.body(problem);
    }

    private static void add(ProblemDetail problem, String name, @Nullable Object value) {
        if (value != null) {
            problem.setProperty(name, value);
        }
    }

    private static String oneLine(@Nullable String text) {
        return String.valueOf(text).replaceAll("[\\p{Cc}\\p{Zl}\\p{Zp}]+", " ");
    }
}
