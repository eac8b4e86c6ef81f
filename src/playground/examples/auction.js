import { input, output } from "penstock";

const alice = input("alice");
const bob = input("bob");

output("alice", `You bid ${alice}`);
output("bob", `You bid ${bob}`);

const winner = alice >= bob ? "Alice" : "Bob";
output("alice+bob", `${winner} wins`);
output("alice", `${winner} wins`);
