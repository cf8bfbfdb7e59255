package shop;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.web.context.WebServerApplicationContext;

/** A Spring Boot service on embedded Tomcat. It prints its port when it is ready. */
@SpringBootApplication
public class Shop {
  public static void main(String[] args) {
    var context = (WebServerApplicationContext) SpringApplication.run(Shop.class, args);
    System.out.println("port=" + context.getWebServer().getPort());
  }
}
