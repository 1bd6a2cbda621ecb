type Config = [server?: [port?: int?, extra?: Object]?];
function port(c: Config?): int => if c?.server?.port != null then c.server.port else 80;
function extra(c: Config): Object => if c?.server?.extra != null then c.server.extra else "none";
print.([port.(null), port.([]), port.([server= [port= null]]), port.([server= [port= 8]])]); % prints: [80, 80, 80, 8]
print.([extra.([server= [extra= 1.5]]), extra.([server= null])]); % prints: [1.5, "none"]
