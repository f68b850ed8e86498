// Starts the engine, as web/src/engine/connection.rs sees it: in a worker, or else on the page's own thread.

type OnDeath = (hadStarted: boolean, hasOverflowed: boolean) => void;

export class Engine {
  private port?: Worker | MessagePort;
  private readonly listening = new AbortController();

  constructor(inPage: boolean, onReport: (report: Uint8Array) => void, onDeath: OnDeath) {
    const { signal } = this.listening;
    const script = document.querySelector<HTMLMetaElement>("meta[name=engine]")?.content ?? "";
    let hasStarted = false;
    const die = (event?: Event) => {
      const reason = event instanceof ErrorEvent ? event.message : "";
      // It is dealt with, and would otherwise be reported again as the page's own.
      event?.preventDefault();
      if (!signal.aborted) onDeath(hasStarted, /call stack|too much recursion/i.test(reason));
    };
    try {
      this.port = inPage ? startInPage(script, die, signal) : new Worker(script);
    } catch {
      queueMicrotask(die);
      return;
    }
    this.port.addEventListener("error", die, { signal });
    this.port.onmessage = ({ data }: MessageEvent<Uint8Array>) => {
      hasStarted = true;
      if (!signal.aborted) onReport(data);
    };
  }

  post(request: unknown) {
    this.port?.postMessage(request);
  }

  end() {
    this.listening.abort();
    if (this.port instanceof Worker) this.port.terminate();
    else this.port?.close();
  }
}

function startInPage(src: string, die: (event: Event) => void, signal: AbortSignal) {
  const { port1, port2 } = new MessageChannel();
  Object.assign(window, { helambdaEnginePort: port2 });
  port2.start();
  addEventListener("error", die, { signal });
  document.head.append(Object.assign(document.createElement("script"), { src, onerror: die }));
  return port1;
}
