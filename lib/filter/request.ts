import { isRecord } from "../base/json";
import { explainMalformed, isAccessRequest, type AccessRequest } from "../engine/request";

/** An evaluation request about every object of a type. The rows give the id and the properties. */
export type FilterRequest = Omit<AccessRequest, "resource"> & { resource: { type: string } };

/** The same request, about an object of which nothing is known. */
export function aboutAnyObject({ subject, action, resource, context }: FilterRequest): AccessRequest {
  return { subject, action, resource: { type: resource.type, id: "" }, context };
}

/** Every faulty field by its path, or undefined for a sound request. */
export function faultsOfFilterRequest(request: unknown): string | undefined {
  const hasResource = isRecord(request) && isRecord(request.resource);
  const completed = hasResource ? aboutAnyObject(request as FilterRequest) : request;
  return isAccessRequest(completed) ? undefined : explainMalformed(completed);
}
