package dev.surety.model;

import dev.surety.upload.UploadRepository;

interface ModelRepository extends UploadRepository<StoredModel> {}
