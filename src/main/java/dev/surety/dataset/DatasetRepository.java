package dev.surety.dataset;

import dev.surety.upload.UploadRepository;

interface DatasetRepository extends UploadRepository<StoredDataset> {}
