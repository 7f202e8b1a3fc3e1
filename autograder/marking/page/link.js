// Calls to the server, and the queue of changes on their way to it.

// A restarted server has a new token. Its tab leaves that here, for the tabs that are still open.
localStorage.token = new URLSearchParams(location.search).get("token");

export const queue = [];
export const link = { trouble: "", changed() {}, refused() {} };

export async function call(method, body) {
  const stopped = "The server does not answer. Run `autograder mark` again and open its address.";
  const reply = await fetch(`api/${method}`, {
    method: "POST",
    headers: { Authorization: `token ${localStorage.token}` },
    body: JSON.stringify(body),
  }).catch(() => Promise.reject(new Error(stopped)));
  if (reply.ok) return reply.json();
  throw Object.assign(new Error(await reply.text()), { conflict: reply.status === 409 });
}

// Changes go in order, and each is sent until it is saved or refused.
export async function send(action) {
  if (queue.push(action) > 1) return;
  while (queue.length) {
    const [next] = queue;
    try {
      await call("save", { name: next.name, changes: next.changes });
      queue.shift();
      link.trouble = "";
    } catch (error) {
      link.trouble = error.conflict ? "" : error.message;
      if (error.conflict) {
        link.refused(queue.shift(), error.message);
      } else {
        link.changed();
        await new Promise((resume) => setTimeout(resume, 1000));
      }
    }
    link.changed();
  }
}
