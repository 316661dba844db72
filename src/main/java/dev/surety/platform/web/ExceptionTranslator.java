package dev.surety.platform.web;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import dev.surety.engine.mdp.Refusal;
import dev.surety.platform.database.DatabaseOutage;
import dev.surety.platform.database.FullDisk;
import dev.surety.platform.error.BusyException;
import dev.surety.platform.error.ConflictException;
import dev.surety.platform.error.ForbiddenException;
import dev.surety.platform.error.GoneException;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.error.MalformedRequestException;
import dev.surety.platform.error.NoRoomException;
import dev.surety.platform.error.NotFoundException;
import dev.surety.platform.error.RequestException;
import dev.surety.platform.error.TooLargeException;
import dev.surety.platform.error.TooSlowException;
import dev.surety.platform.error.UnavailableException;
import dev.surety.platform.web.ProblemBody.Item;
import dev.surety.table.BadTableException;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.tomcat.util.http.InvalidParameterException;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.springframework.beans.TypeMismatchException;
import org.springframework.http.HttpStatus;
import org.springframework.http.converter.HttpMessageNotReadableException;
import org.springframework.util.ClassUtils;
import org.springframework.validation.BindException;
import org.springframework.validation.FieldError;
import org.springframework.web.ErrorResponse;
import org.springframework.web.method.annotation.MethodArgumentTypeMismatchException;
import org.springframework.web.multipart.MultipartException;
import org.springframework.web.servlet.resource.NoResourceFoundException;
import tools.jackson.core.JacksonException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/** Turns every exception into a problem that names its cause. This is where an exception gets its HTTP status. */
public final class ExceptionTranslator {

    private static final Logger LOG = LoggerFactory.getLogger(ExceptionTranslator.class);

    private static final Map<Class<? extends RequestException>, HttpStatus> STATUSES = Map.ofEntries(
            Map.entry(MalformedRequestException.class, HttpStatus.BAD_REQUEST),
            Map.entry(ForbiddenException.class, HttpStatus.FORBIDDEN),
            Map.entry(NotFoundException.class, HttpStatus.NOT_FOUND),
            Map.entry(TooSlowException.class, HttpStatus.REQUEST_TIMEOUT),
            Map.entry(ConflictException.class, HttpStatus.CONFLICT),
            Map.entry(GoneException.class, HttpStatus.GONE),
            Map.entry(TooLargeException.class, HttpStatus.CONTENT_TOO_LARGE),
            Map.entry(InvalidRequestException.class, HttpStatus.UNPROCESSABLE_CONTENT),
            Map.entry(BusyException.class, HttpStatus.TOO_MANY_REQUESTS),
            Map.entry(UnavailableException.class, HttpStatus.SERVICE_UNAVAILABLE),
            Map.entry(NoRoomException.class, HttpStatus.INSUFFICIENT_STORAGE));

    private ExceptionTranslator() {}

    /** Returns the problem's text alone, for a failure that is stored or shown in place of an answer. */
    public static String explain(Exception e) {
        return describe(e).detail();
    }

    public static ProblemBody describe(Exception e) {
        // A library that reads the body wraps what its stream throws.
        RequestException refused = ExceptionUtils.throwableOfType(e, RequestException.class);
        if (refused != null) {
            HttpStatus status = requireNonNull(STATUSES.get(refused.getClass()));
            String field = refused.field();
            return field == null
                    ? ProblemBody.of(status, refused.detail())
                    : ProblemBody.of(status, List.of(Item.at(field, refused.explanation())));
        } else if (ExceptionUtils.indexOfType(e, OutOfMemoryError.class) >= 0) {
            LOG.error("A request ran out of memory", e);
            return ProblemBody.of(
                    HttpStatus.SERVICE_UNAVAILABLE,
                    "The service ran out of memory, and stored nothing. Try again, or raise its heap with -Xmx.");
        } else if (FullDisk.isCauseOf(e)) {
            LOG.warn(FullDisk.MESSAGE);
            return ProblemBody.of(HttpStatus.INSUFFICIENT_STORAGE, FullDisk.MESSAGE);
        } else if (e instanceof Refusal refusal) {
            return ProblemBody.of(
                    HttpStatus.UNPROCESSABLE_CONTENT, List.of(Item.at(refusal.field(), refusal.explanation())));
        } else if (e instanceof BadTableException table) {
            return ProblemBody.of(
                    table.isTooLarge() ? HttpStatus.CONTENT_TOO_LARGE : HttpStatus.UNPROCESSABLE_CONTENT,
                    table.faults().stream()
                            .map(fault -> new Item(
                                    fault.detail(),
                                    null,
                                    fault.line(),
                                    fault.column(),
                                    MessagePart.of(fault.message())))
                            .toList());
        } else if (e instanceof BindException binding) {
            return ProblemBody.of(
                    binding.getFieldErrors().stream().anyMatch(FieldError::isBindingFailure)
                            ? HttpStatus.BAD_REQUEST
                            : HttpStatus.UNPROCESSABLE_CONTENT,
                    binding.getFieldErrors().stream()
                            .sorted(Comparator.comparing(FieldError::getField))
                            .map(ExceptionTranslator::item)
                            .toList());
        }
        return ofFramework(e);
    }

    private static ProblemBody ofFramework(Exception e) {
        if (e instanceof MethodArgumentTypeMismatchException mismatch) {
            return ProblemBody.of(
                    HttpStatus.BAD_REQUEST, List.of(Item.at(mismatch.getName(), expected(mismatch.getRequiredType()))));
        } else if (ExceptionUtils.indexOfType(e, StreamConstraintsException.class) >= 0) {
            return ProblemBody.of(HttpStatus.CONTENT_TOO_LARGE, "The JSON body is too long or too deeply nested.");
        } else if (e instanceof HttpMessageNotReadableException) {
            return ProblemBody.of(HttpStatus.BAD_REQUEST, List.of(unreadable(e)));
        } else if (e instanceof NoResourceFoundException) {
            return ProblemBody.of(HttpStatus.NOT_FOUND, "There is nothing at this address.");
        } else if (e instanceof ErrorResponse standard) {
            return ProblemBody.of(
                    HttpStatus.valueOf(standard.getStatusCode().value()),
                    requireNonNullElse(standard.getBody().getDetail(), "The request was refused."));
        } else if (e instanceof MultipartException
                || ExceptionUtils.indexOfType(e, InvalidParameterException.class) >= 0) {
            return ProblemBody.of(HttpStatus.BAD_REQUEST, "The query or the multipart body is malformed.");
        } else if (DatabaseOutage.isCauseOf(e)) {
            LOG.warn(
                    "The database is unavailable: {}",
                    ExceptionUtils.getRootCause(e).getClass().getName());
            return ProblemBody.of(HttpStatus.SERVICE_UNAVAILABLE, "The database is unavailable. Try again shortly.");
        }
        LOG.error("Unexpected failure", e);
        return ProblemBody.of(
                HttpStatus.INTERNAL_SERVER_ERROR, "The service failed unexpectedly. Its log has the cause.");
    }

    private static Item item(FieldError error) {
        String field = error.getField().replace('.', '/');
        if (error.isBindingFailure() && error.contains(TypeMismatchException.class)) {
            return Item.at(
                    field, expected(error.unwrap(TypeMismatchException.class).getRequiredType()));
        }
        Object value = error.getRejectedValue();
        return Item.at(
                field,
                (value instanceof Number ? "It is " + value + ", and " : "It ") + error.getDefaultMessage() + ".");
    }

    private static Item unreadable(Exception e) {
        JacksonException json = ExceptionUtils.throwableOfType(e, JacksonException.class);
        if (json == null) {
            return Item.of("The request needs a JSON body.");
        }
        String path = json.getPath().stream()
                .map(step -> requireNonNullElse(step.getPropertyName(), String.valueOf(step.getIndex()))
                        .replace("~", "~0")
                        .replace("/", "~1"))
                .collect(joining("/"));
        if (json instanceof UnrecognizedPropertyException unknown) {
            return Item.at(
                    path,
                    "There is no such field. There are: "
                            + unknown.getKnownPropertyIds().stream()
                                    .map(String::valueOf)
                                    .sorted()
                                    .collect(joining(", "))
                            + ".");
        }
        return Item.at(
                path,
                json instanceof MismatchedInputException mismatch
                        ? expected(mismatch.getTargetType())
                        : "The body is not valid JSON: " + json.getOriginalMessage());
    }

    private static String expected(@Nullable Class<?> type) {
        Class<?> boxed = type == null ? Object.class : ClassUtils.resolvePrimitiveIfNecessary(type);
        if (boxed.isEnum()) {
            return "It must be one of " + Arrays.toString(boxed.getEnumConstants()) + ".";
        }
        return "It must be "
                + Map.<Class<?>, String>of(
                                Double.class,
                                "a number, such as 0.9",
                                Integer.class,
                                "a whole number",
                                Boolean.class,
                                "true or false",
                                String.class,
                                "text",
                                Charset.class,
                                "the name of a character encoding")
                        .getOrDefault(boxed, "an object")
                + ".";
    }
}
