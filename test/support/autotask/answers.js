/** Thrown to end a request with this answer. */
export class Answer extends Error {
  constructor(status, body) {
    super(`HTTP ${status}`);
    Object.assign(this, { status, body });
  }
}

/** Autotask answers a broken rule with 500, as it does a fault of its own. */
export const invalid = (...errors) => new Answer(500, { errors });

export const notFound = (url) =>
  new Answer(404, { Message: `No HTTP resource was found that matches the request URI '${url}'.` });

export const notAllowed = (method) =>
  new Answer(405, { Message: `The requested resource does not support http method '${method}'.` });

export const forbidden = (verb, entity) =>
  invalid(
    `The logged in Resource does not have the adequate permissions to ${verb} this entity type ${entity}.`,
  );
