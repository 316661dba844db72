generatorName: python
inputSpec: api-spec/openapi.yaml
outputDir: target/clients/python
packageName: surety
additionalProperties:
  # A later release may add fields and enum constants.
  disallowAdditionalPropertiesIfNotPresent: false
  enumUnknownDefaultCase: true
