package dev.surety.platform;

import java.util.Arrays;
import org.springframework.beans.factory.config.BeanFactoryPostProcessor;
import org.springframework.boot.context.event.ApplicationReadyEvent;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.event.EventListener;
import org.springframework.data.repository.Repository;

/** Leaves until after the start what the gate and the probes do not need. */
@Configuration(proxyBeanMethods = false)
class WarmUp {
    /** The OpenAPI document is built when it is first asked for. No bean asks for the registrar, so that one cannot wait. */
    @Bean
    static BeanFactoryPostProcessor documentationOnDemand() {
        return beans -> Arrays.stream(beans.getBeanDefinitionNames())
                .filter(name -> !name.equals("modelConverterRegistrar"))
                .map(beans::getBeanDefinition)
                .filter(bean ->
                        String.valueOf(bean.getFactoryBeanName()).matches("org\\.springdoc\\..*|openApiConfiguration"))
                .forEach(bean -> bean.setLazyInit(true));
    }

    /** A request that comes meanwhile waits only for the repository that it needs. */
    @EventListener
    void makeRepositories(ApplicationReadyEvent event) {
        new Thread(() -> event.getApplicationContext().getBeansOfType(Repository.class), "warm-up").start();
    }
}
