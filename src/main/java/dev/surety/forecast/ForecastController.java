package dev.surety.forecast;

import io.swagger.v3.oas.annotations.Operation;
import io.swagger.v3.oas.annotations.tags.Tag;
import jakarta.validation.Valid;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;

@RestController
@RequestMapping("/api/v1/forecasts")
@Tag(name = "forecasts", description = "Learn how many episodes a rollout needs, before it starts.")
class ForecastController {
    private final Forecaster forecaster;

    ForecastController(Forecaster forecaster) {
        this.forecaster = forecaster;
    }

    @PostMapping
    @Operation(
            operationId = "forecast",
            summary = "Forecast a rollout's size",
            description = "It answers at once, and stores nothing. The scope read is enough.")
    Forecast forecast(@Valid @RequestBody ForecastRequest request) {
        return forecaster.forecast(request);
    }
}
