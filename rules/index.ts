import consistentErrorShape from "./api/consistent-error-shape.js";
import consistentFieldCase from "./api/consistent-field-case.js";
import isoTimestamps from "./api/iso-timestamps.js";
import kebabCasePaths from "./api/kebab-case-paths.js";
import maxRouteDepth from "./api/max-route-depth.js";
import namedStatusCodes from "./api/named-status-codes.js";
import no200WithError from "./api/no-200-with-error.js";
import noCredentialsInQuery from "./api/no-credentials-in-query.js";
import noErrorLeak from "./api/no-error-leak.js";
import noOpenCors from "./api/no-open-cors.js";
import noSensitiveFields from "./api/no-sensitive-fields.js";
import noUnsafeGet from "./api/no-unsafe-get.js";
import noVerbsInRoutes from "./api/no-verbs-in-routes.js";
import pluralResources from "./api/plural-resources.js";
import requireApiVersion from "./api/require-api-version.js";
import requireAuth from "./api/require-auth.js";
import requireIdempotencyKey from "./api/require-idempotency-key.js";
import requireInputValidation from "./api/require-input-validation.js";
import requirePagination from "./api/require-pagination.js";
import requireRateLimit from "./api/require-rate-limit.js";
import requireRequestId from "./api/require-request-id.js";
import requireSunset from "./api/require-sunset.js";
import routePrefix from "./api/route-prefix.js";
import routesMatchOpenapi from "./api/routes-match-openapi.js";
import statusMatchesMethod from "./api/status-matches-method.js";
import fileNaming from "./code/file-naming.js";
import functionLength from "./code/function-length.js";
import identifierNaming from "./code/identifier-naming.js";
import namedExports from "./code/named-exports.js";
import noBarrelFiles from "./code/no-barrel-files.js";
import noHardcodedSecrets from "./code/no-hardcoded-secrets.js";
import noRawMarkup from "./code/no-raw-markup.js";
import nodePrefix from "./code/node-prefix.js";
import requireAltText from "./code/require-alt-text.js";
import requireEffectDeps from "./code/require-effect-deps.js";
import requireJsdoc from "./code/require-jsdoc.js";
import requireListKeys from "./code/require-list-keys.js";
import requireTestFile from "./code/require-test-file.js";
import restrictedCalls from "./code/restricted-calls.js";
import restrictedImports from "./code/restricted-imports.js";
import typeImports from "./code/type-imports.js";
import workspaceImports from "./code/workspace-imports.js";
import graphqlConnectionShape from "./graphql/graphql-connection-shape.js";
import graphqlDeprecationReason from "./graphql/graphql-deprecation-reason.js";
import graphqlMutationShape from "./graphql/graphql-mutation-shape.js";
import graphqlNoNPlusOne from "./graphql/graphql-no-n-plus-one.js";
import graphqlPaginateLists from "./graphql/graphql-paginate-lists.js";
import graphqlRequireDepthLimit from "./graphql/graphql-require-depth-limit.js";
import grpcPaginateLists from "./grpc/grpc-paginate-lists.js";
import grpcRequireDeadline from "./grpc/grpc-require-deadline.js";
import grpcVersionedPackage from "./grpc/grpc-versioned-package.js";
import configSetting from "./project/config-setting.js";
import coverageFloor from "./project/coverage-floor.js";
import dependencies from "./project/dependencies.js";
import explainedExceptions from "./project/explained-exceptions.js";
import noImportCycles from "./project/no-import-cycles.js";
import packageManager from "./project/package-manager.js";
import requiredFiles from "./project/required-files.js";
import restrictedFiles from "./project/restricted-files.js";
import strictTypescript from "./project/strict-typescript.js";
import type { Catalog } from "../src/engine/create-rule.js";

const rules = [
  consistentErrorShape,
  consistentFieldCase,
  isoTimestamps,
  kebabCasePaths,
  maxRouteDepth,
  namedStatusCodes,
  no200WithError,
  noCredentialsInQuery,
  noErrorLeak,
  noOpenCors,
  noSensitiveFields,
  noUnsafeGet,
  noVerbsInRoutes,
  pluralResources,
  requireApiVersion,
  requireAuth,
  requireIdempotencyKey,
  requireInputValidation,
  requirePagination,
  requireRateLimit,
  requireRequestId,
  requireSunset,
  routePrefix,
  routesMatchOpenapi,
  statusMatchesMethod,
  fileNaming,
  functionLength,
  identifierNaming,
  namedExports,
  noBarrelFiles,
  noHardcodedSecrets,
  noRawMarkup,
  nodePrefix,
  requireAltText,
  requireEffectDeps,
  requireJsdoc,
  requireListKeys,
  requireTestFile,
  restrictedCalls,
  restrictedImports,
  typeImports,
  workspaceImports,
  graphqlConnectionShape,
  graphqlDeprecationReason,
  graphqlMutationShape,
  graphqlNoNPlusOne,
  graphqlPaginateLists,
  graphqlRequireDepthLimit,
  grpcPaginateLists,
  grpcRequireDeadline,
  grpcVersionedPackage,
  configSetting,
  coverageFloor,
  dependencies,
  explainedExceptions,
  noImportCycles,
  packageManager,
  requiredFiles,
  restrictedFiles,
  strictTypescript,
];

export const catalog: Catalog = new Map(rules.map((rule) => [rule.name, rule]));
