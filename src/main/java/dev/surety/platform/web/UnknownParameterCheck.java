package dev.surety.platform.web;

import dev.surety.platform.error.MalformedRequestException;
import dev.surety.table.Findings;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.springdoc.core.annotations.ParameterObject;
import org.springframework.core.MethodParameter;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;

/** Refuses a query parameter that the route does not have, since a misspelt one must not pass silently. */
final class UnknownParameterCheck implements HandlerInterceptor {

    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (handler instanceof HandlerMethod method
                && !request.getParameterMap().isEmpty()) {
            List<String> known = Arrays.stream(method.getMethodParameters())
                    .flatMap(UnknownParameterCheck::names)
                    .sorted()
                    .toList();
            for (String name : request.getParameterMap().keySet()) {
                if (!known.contains(name)) {
                    throw new MalformedRequestException(
                            name,
                            "There is no parameter %s here. %s"
                                    .formatted(
                                            Findings.quote(name),
                                            known.isEmpty()
                                                    ? "This route takes none."
                                                    : "There are: " + String.join(", ", known) + "."));
                }
            }
        }
        return true;
    }

    private static Stream<String> names(MethodParameter parameter) {
        if (parameter.hasParameterAnnotation(ParameterObject.class)) {
            return Arrays.stream(parameter.getParameterType().getRecordComponents())
                    .map(RecordComponent::getName);
        }
        return parameter.hasParameterAnnotation(RequestParam.class)
                ? Stream.of(parameter.getParameter().getName())
                : Stream.empty();
    }
}
