package io.fsgd;

import io.fsgd.learn.kernel.Kernel;
import org.slf4j.LoggerFactory;
import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.boot.security.autoconfigure.UserDetailsServiceAutoConfiguration;
import org.springframework.scheduling.annotation.EnableScheduling;

/** Starts the service. */
@SpringBootApplication(proxyBeanMethods = false, exclude = UserDetailsServiceAutoConfiguration.class)
@ConfigurationPropertiesScan
@EnableScheduling
public class FsgdApplication {

    public static void main(String[] args) {
        SpringApplication.run(FsgdApplication.class, args);
        LoggerFactory.getLogger(FsgdApplication.class).info("The learners' loops run on {}", Kernel.describe());
    }
}
