package dev.surety.policy;

import dev.surety.engine.mdp.Policy;
import dev.surety.upload.Bins;
import dev.surety.upload.FileOptions;
import dev.surety.upload.UploadDependencies;
import dev.surety.upload.UploadStore;
import java.io.IOException;
import java.io.InputStream;
import org.springframework.stereotype.Component;

@Component
public class PolicyStore extends UploadStore<StoredPolicy, Policy> {

    PolicyStore(PolicyRepository policies, UploadDependencies storage) {
        super("policy", policies, storage);
    }

    public StoredPolicy receive(InputStream file, FileOptions options, PolicyMapping mapping) {
        return receive(
                file,
                options,
                PolicyTable.COLUMNS,
                mapping,
                table -> parsed(PolicyReader.read(table, Bins.parse(mapping.bins()))));
    }

    public StoredPolicy store(String name, Policy policy) {
        return store(name, parsed(policy));
    }

    @Override
    public long bytesToLoad(StoredPolicy policy) {
        return 56L * policy.rows() + 160L * policy.states();
    }

    @Override
    protected Policy read(InputStream canonical, StoredPolicy policy) throws IOException {
        return PolicyTable.load(canonical);
    }

    private static Parsed<StoredPolicy> parsed(Policy policy) {
        return new Parsed<>(new PolicyTable(policy), common -> new StoredPolicy(common, policy));
    }
}
