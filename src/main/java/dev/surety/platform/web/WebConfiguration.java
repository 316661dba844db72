package dev.surety.platform.web;

import java.time.Clock;
import java.time.ZoneOffset;
import org.springframework.boot.tomcat.TomcatConnectorCustomizer;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.web.servlet.config.annotation.InterceptorRegistry;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurer;

@Configuration(proxyBeanMethods = false)
class WebConfiguration implements WebMvcConfigurer {

    @Bean
    Clock clock() {
        // PostgreSQL keeps microseconds, and an answer must read the same before and after storing.
        return Clock.tickMillis(ZoneOffset.UTC);
    }

    /** curl labels a file as a form by default, and Tomcat would then eat the upload as parameters. */
    @Bean
    TomcatConnectorCustomizer bodiesAreNeverForms() {
        return connector -> connector.setParseBodyMethods("");
    }

    @Override
    public void addInterceptors(InterceptorRegistry registry) {
        registry.addInterceptor(new UnknownParameterCheck()).addPathPatterns("/api/**");
    }
}
