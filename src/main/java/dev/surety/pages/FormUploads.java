package dev.surety.pages;

import static java.util.Objects.requireNonNull;

import dev.surety.dataset.DatasetStore;
import dev.surety.dataset.LogMapping;
import dev.surety.dataset.StoredDataset;
import dev.surety.internal.ingest.DerivationParser;
import dev.surety.internal.ingest.log.FilePreview;
import dev.surety.internal.ingest.policy.PolicyFiles;
import dev.surety.internal.text.NameFolding;
import dev.surety.platform.error.InvalidRequestException;
import dev.surety.platform.error.RequestException;
import dev.surety.policy.PolicyMapping;
import dev.surety.policy.PolicyStore;
import dev.surety.policy.StoredPolicy;
import dev.surety.table.BadTableException;
import dev.surety.upload.FileOptions;
import dev.surety.upload.Upload;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.InputStreamSource;
import org.springframework.dao.DataAccessException;
import org.springframework.stereotype.Component;
import org.springframework.validation.BindException;
import org.springframework.validation.Validator;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;
import org.springframework.web.multipart.MultipartFile;

/** Reads the form's log and policies into the stores, inside the caller's transaction. */
@Component
class FormUploads {
    private final DatasetStore datasets;
    private final PolicyStore policies;
    private final Validator validator;

    FormUploads(DatasetStore datasets, PolicyStore policies, jakarta.validation.Validator validator) {
        this.datasets = datasets;
        this.policies = policies;
        this.validator = new SpringValidatorAdapter(validator);
    }

    StoredDataset log(FormFields form, @Nullable MultipartFile file) throws IOException, BindException {
        LogMapping mapping = form.read(LogMapping.class, FormFields.LOG, Map.of(), validator);
        if (!isChosen(file) && !form.get("dataset").isEmpty()) {
            return stored(form.get("dataset"), mapping);
        } else if (!isChosen(file) && !form.isExample()) {
            throw new InvalidRequestException("Choose a file.");
        }
        try (InputStream in = sourceOf(file, "log").getInputStream()) {
            return datasets.receive(in, options(form, FormFields.LOG, file, "log"), mapping);
        }
    }

    /** A stored log has only the columns that it was read with, so another reading must not pass as if it had been followed. */
    private StoredDataset stored(String id, LogMapping mapping) {
        StoredDataset dataset = datasets.get(id);
        Map<String, String> asked = mapping.parameters();
        String metrics = asked.remove("metrics");
        if (!asked.entrySet().stream()
                        .allMatch(given -> dataset.readAs(given.getKey()).equals(given.getValue()))
                || !dataset.parameters().keySet().stream()
                        .allMatch(parameter -> parameter.equals("metrics") || asked.containsKey(parameter))
                || (metrics != null
                        && !Stream.of(metrics.split(",", -1))
                                .allMatch(metric -> metric.isBlank()
                                        || dataset.shape().metrics().contains(metric.strip())))) {
            throw new InvalidRequestException(
                    "The stored log has only the columns that it was read with. Choose its file again to read it in another way, or to guard another column.");
        }
        return dataset;
    }

    /** Returns the baseline, the candidate or the logger. It is empty where the form names none. */
    Optional<StoredPolicy> policy(String role, FormFields form, @Nullable MultipartFile file, StoredDataset log)
            throws IOException, BindException {
        String choice = form.get(PolicyChoices.fieldOf(role));
        if (isChosen(file) && !choice.isEmpty() && !choice.equals(PolicyChoices.FILE) && !role.equals("logger")) {
            throw new InvalidRequestException(
                    "It has a file, and another choice in its list. Remove the file, or choose “As in a file”.");
        } else if (isChosen(file) || (choice.isEmpty() && role.equals("baseline") && form.isExample())) {
            return Optional.of(read(form, file, role, log));
        } else if (choice.startsWith(PolicyChoices.ALWAYS)) {
            return Optional.of(always(choice.substring(PolicyChoices.ALWAYS.length())));
        } else if (choice.startsWith(PolicyChoices.STORED)) {
            return Optional.of(policies.get(choice.substring(PolicyChoices.STORED.length())));
        } else if (choice.equals(PolicyChoices.FILE) || role.equals("baseline")) {
            throw new InvalidRequestException(
                    choice.isEmpty() ? "Choose the action that everyone gets today, or a file." : "Choose its file.");
        }
        return Optional.empty();
    }

    StoredPolicy always(String action) {
        return policies.receive(
                new ByteArrayInputStream(PolicyFiles.fileFor(action)),
                new FileOptions(FileOptions.nameFrom("always " + action), false, null, null, null, null),
                new PolicyMapping(null, null, null, null, null));
    }

    /** A policy's file may use the log's own headers for the state and the action. */
    private StoredPolicy read(FormFields form, @Nullable MultipartFile file, String role, StoredDataset log)
            throws IOException, BindException {
        FileOptions options = options(form, "policy.", file, role);
        List<String> headers = datasets.preview(sourceOf(file, role), options, null).columns().stream()
                .map(column -> NameFolding.fold(column.header()))
                .toList();
        Map<String, String> ofLog = new HashMap<>();
        for (String parameter : List.of("state", "action")) {
            String mapped = log.readAs(parameter);
            if (form.get("policy." + parameter).isBlank()
                    && !headers.contains(parameter)
                    && Stream.of(mapped.split(",", -1)).map(NameFolding::fold).allMatch(headers::contains)) {
                ofLog.put(parameter, mapped);
            }
        }
        if (ofLog.containsKey("state")
                && log.bins() != null
                && form.get("policy.bins").isBlank()) {
            ofLog.put("bins", log.bins());
        }
        try (InputStream in = sourceOf(file, role).getInputStream()) {
            return policies.receive(in, options, form.read(PolicyMapping.class, "policy.", ofLog, validator));
        }
    }

    /** Returns as much as can be known of the log. What is wrong with it is said elsewhere. */
    LogView view(FormFields form, @Nullable MultipartFile file, @Nullable Upload log) {
        Map<String, Long> actions = log instanceof StoredDataset dataset ? actionsOf(dataset) : Map.of();
        if (!isChosen(file) && !form.isExample()) {
            return new LogView(List.of(), List.of(), actions);
        }
        try {
            FilePreview preview = datasets.preview(
                    sourceOf(file, "log"),
                    options(form, FormFields.LOG, file, "log"),
                    form.logFields().get("header"));
            return new LogView(
                    Stream.concat(preview.columns().stream(), computed(form, preview))
                            .toList(),
                    preview.firstRows(),
                    actions);
        } catch (IOException | BindException | BadTableException | RequestException | DataAccessException e) {
            return LogView.NONE;
        }
    }

    Map<String, Long> actionsOf(StoredDataset log) {
        return log.actions() > LogView.MOST_ACTIONS
                ? Map.of()
                : datasets.using(log, rows -> LogView.actionsOf(rows.log()));
    }

    private static Stream<FilePreview.ColumnValues> computed(FormFields form, FilePreview file) {
        try {
            return DerivationParser.parse(form.logFields().get("compute"), null).computed().stream()
                    .filter(each -> file.columns().stream()
                            .noneMatch(column -> column.header().equals(each.name())))
                    .map(each -> new FilePreview.ColumnValues(each.name(), List.of("= " + each.formula()), ""));
        } catch (RequestException malformed) {
            return Stream.empty();
        }
    }

    private FileOptions options(FormFields form, String prefix, @Nullable MultipartFile file, String role)
            throws BindException {
        String name = file != null && isChosen(file)
                ? FileOptions.nameFrom(requireNonNull(file.getOriginalFilename()))
                : "example " + role;
        return form.read(FileOptions.class, prefix, Map.of("name", name, "dryRun", false), validator);
    }

    private static InputStreamSource sourceOf(@Nullable MultipartFile file, String role) {
        return file != null && isChosen(file) ? file : new ClassPathResource("static/example/" + role + ".csv");
    }

    private static boolean isChosen(@Nullable MultipartFile file) {
        return file != null && StringUtils.isNotEmpty(file.getOriginalFilename());
    }
}
