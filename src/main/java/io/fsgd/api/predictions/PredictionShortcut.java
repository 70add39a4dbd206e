package io.fsgd.api.predictions;

import io.fsgd.api.http.Routes;
import io.fsgd.api.http.Shortcut;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.util.function.Supplier;
import org.springframework.beans.factory.BeanFactory;
import org.springframework.stereotype.Component;
import org.springframework.util.function.SingletonSupplier;

/** Answers a GET prediction, for which finding the route among all others costs more than the prediction does. */
@Component
final class PredictionShortcut extends Shortcut {
    private final Supplier<PredictionController> controller;

    PredictionShortcut(BeanFactory beans) {
        super(Routes.MODEL + "/predictions", beans);
        controller = SingletonSupplier.of(() -> beans.getBean(PredictionController.class));
    }

    @Override
    protected boolean takes(HttpServletRequest request) {
        return request.getMethod().equals("GET");
    }

    @Override
    protected void answer(String model, HttpServletRequest request, HttpServletResponse response) throws IOException {
        controller.get().predictRow(model, request, response);
    }
}
