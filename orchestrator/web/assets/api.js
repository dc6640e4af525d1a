// Requests to the server.

/** @typedef {Record<string, string | number>} Query */

// The token leaves the address bar, where it would be printed with a listing or shown to a class.
function takeToken() {
  const given = new URLSearchParams(location.search).get("token");
  if (given) {
    sessionStorage.setItem("token", given);
    history.replaceState(null, "", location.pathname + location.hash);
  }
  return sessionStorage.getItem("token") ?? "";
}

const token = takeToken();

/**
 * @param {string} route
 * @param {Query} query
 */
function address(route, query) {
  const pairs = Object.entries(query).map(([name, value]) => [name, `${value}`]);
  return `api/${route}?${new URLSearchParams(pairs)}`;
}

/**
 * A POST if there is a body. A refusal is thrown, in the server's words.
 * @param {string} route
 * @param {Query} query
 * @param {Blob | string} [body]
 */
export async function request(route, query = {}, body) {
  const response = await fetch(address(route, query), {
    method: body === undefined ? "GET" : "POST",
    headers: { Authorization: `Bearer ${token}` },
    body,
  }).catch(() => {
    throw new Error("Glasshouse does not answer. It has stopped, or an upload was too large.");
  });
  if (!response.ok) throw new Error((await response.json()).error);
  return response;
}

/** @type {(route: string, query?: Query, body?: Blob | string) => Promise<any>} */
export const requestJson = async (...words) => (await request(...words)).json();

/** @type {(route: string, query?: Query, body?: Blob | string) => Promise<string>} */
export const requestText = async (...words) => (await request(...words)).text();

export const openStream = () => new EventSource(address("stream", { token }));
