package dev.surety.platform.web;

import dev.surety.engine.mdp.Figures;
import dev.surety.platform.PacedStream;
import dev.surety.platform.RequestMemory;
import dev.surety.platform.error.TooLargeException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Type;
import java.util.Arrays;
import org.apache.commons.io.input.ProxyInputStream;
import org.springframework.beans.factory.annotation.Value;
import org.springframework.core.MethodParameter;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpInputMessage;
import org.springframework.http.converter.HttpMessageConverter;
import org.springframework.util.unit.DataSize;
import org.springframework.web.bind.annotation.ControllerAdvice;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.HandlerInterceptor;
import org.springframework.web.servlet.mvc.method.annotation.RequestBodyAdviceAdapter;

/** Claims memory for a JSON body before it is parsed, and holds it to the least rate. */
@ControllerAdvice
class JsonBodyMeter extends RequestBodyAdviceAdapter implements HandlerInterceptor {
    /** A request is copied as its defaults are filled in, as it is stored, and as it is answered. */
    private static final int COPIES = 2;

    private final RequestMemory memory;
    private final long longest;
    private final long leastRate;

    JsonBodyMeter(
            RequestMemory memory,
            @Value("${spring.jackson.factory.constraints.read.max-document-length}") long longest,
            @Value("${surety.limits.least-rate}") DataSize leastRate) {
        this.memory = memory;
        this.longest = longest;
        this.leastRate = leastRate.toBytes();
    }

    /**
     * Refuses a JSON body whose stated length passes the limit. The advice comes too late for this, since Spring first
     * waits for a byte.
     */
    @Override
    public boolean preHandle(HttpServletRequest request, HttpServletResponse response, Object handler) {
        if (longest > 0
                && request.getContentLengthLong() > longest
                && handler instanceof HandlerMethod method
                && Arrays.stream(method.getMethodParameters())
                        .anyMatch(parameter -> parameter.hasParameterAnnotation(RequestBody.class))) {
            throw new TooLargeException("The JSON body is too long. It may have " + Figures.count(longest) + " bytes.");
        }
        return true;
    }

    @Override
    public boolean supports(MethodParameter parameter, Type type, Class<? extends HttpMessageConverter<?>> converter) {
        return true;
    }

    @Override
    public HttpInputMessage beforeBodyRead(
            HttpInputMessage message,
            MethodParameter parameter,
            Type type,
            Class<? extends HttpMessageConverter<?>> converter)
            throws IOException {
        InputStream body = new Metered(new PacedStream(message.getBody(), leastRate));
        return new HttpInputMessage() {
            @Override
            public InputStream getBody() {
                return body;
            }

            @Override
            public HttpHeaders getHeaders() {
                return message.getHeaders();
            }
        };
    }

    private final class Metered extends ProxyInputStream {
        private long length;
        private long entries;

        Metered(InputStream body) {
            super(body);
        }

        @Override
        public int read(byte[] buffer) throws IOException {
            return read(buffer, 0, buffer.length);
        }

        @Override
        public int read(byte[] buffer, int offset, int most) throws IOException {
            int count = super.read(buffer, offset, most);
            for (int i = offset; i < offset + count; i++) {
                entries += buffer[i] == ',' ? 1 : 0;
            }
            length += Math.max(0, count);
            memory.hold(COPIES * RequestMemory.bytesOfJson(length, entries));
            return count;
        }
    }
}
