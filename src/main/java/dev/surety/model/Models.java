package dev.surety.model;

import dev.surety.upload.Uploads;

interface Models extends Uploads<StoredModel> {}
