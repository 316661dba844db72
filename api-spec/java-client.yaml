generatorName: java
inputSpec: api-spec/openapi.yaml
outputDir: target/clients/java
groupId: dev.surety
artifactId: surety-client
invokerPackage: dev.surety.client
apiPackage: dev.surety.client.api
modelPackage: dev.surety.client.model
additionalProperties:
  useJakartaEe: true
  openApiNullable: false
  # A later release may add fields and enum constants.
  disallowAdditionalPropertiesIfNotPresent: false
  enumUnknownDefaultCase: true
