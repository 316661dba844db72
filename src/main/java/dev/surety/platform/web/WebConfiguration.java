package dev.surety.platform.web;

import dev.surety.table.ScratchFolder;
import jakarta.servlet.MultipartConfigElement;
import java.io.IOException;
import java.time.Clock;
import java.time.ZoneOffset;
import org.apache.catalina.Lifecycle;
import org.apache.catalina.core.StandardHost;
import org.springframework.boot.servlet.autoconfigure.MultipartProperties;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.boot.tomcat.TomcatContextCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {
    private final JsonBodyMeter jsonBodies;

    WebConfiguration(JsonBodyMeter jsonBodies) {
        this.jsonBodies = jsonBodies;
    }

    @Bean
    Clock clock() {
        // PostgreSQL keeps microseconds, and an answer must read the same before and after storing.
        return Clock.tickMillis(ZoneOffset.UTC);
    }

    /**
     * Stops Tomcat from parsing bodies as forms. curl labels a file as a form by default, and Tomcat would then eat the
     * upload as parameters.
     */
    @Bean
    TomcatConnectorCustomizer bodiesAreNeverForms() {
        return connector -> connector.setParseBodyMethods("");
    }

    /**
     * Sends 100 Continue only once the body is read, so a client that asks first is refused before it has sent
     * anything.
     */
    @Bean
    TomcatConnectorCustomizer bodiesAreAskedForWhenRead() {
        return connector -> connector.setProperty("continueResponseTiming", "onRead");
    }

    /**
     * Reports Tomcat's own refusals as problems. The valve that is added last reports first, so it is added once Spring
     * Boot has added its own.
     */
    @Bean
    TomcatContextCustomizer refusalsOfTomcatAreProblems() {
        return context -> context.addLifecycleListener(event -> {
            if (event.getType().equals(Lifecycle.AFTER_INIT_EVENT)) {
                ((StandardHost) context.getParent()).setErrorReportValveClass(ProblemReportValve.class.getName());
                context.getParent().getPipeline().addValve(new ProblemReportValve());
            }
        });
    }

    /**
     * Keeps multipart uploads in the scratch folder by default, so that the parts of a killed process's requests are
     * removed.
     */
    @Bean
    MultipartConfigElement multipartConfigElement(MultipartProperties multipart) throws IOException {
        if (multipart.getLocation() == null) {
            multipart.setLocation(ScratchFolder.get().toString());
        }
        return multipart.createMultipartConfig();
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new UnknownParameterCheck()).addPathPatterns("/api/**");
        registry.addInterceptor(jsonBodies);
    }
}
