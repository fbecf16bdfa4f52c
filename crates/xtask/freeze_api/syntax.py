"""Spells the types, bounds and generics of rustdoc's JSON as Rust."""

from dataclasses import dataclass
from typing import Any

Json = Any
ItemPath = tuple[str, ...]

# rustdoc names an item by where it is defined, which may be private. Outside our crates, the public
# path is the longest of these modules that starts that path, and then the item's name.
PUBLIC_MODULES = {"std::sync::atomic", "std::sync::mpsc", "serde::de", "serde::ser"}
FACADES = {"core": "std", "alloc": "std", "serde_core": "serde"}


class UnnameableError(Exception):
    """A signature holds an item that is hidden, and so is no promise."""


@dataclass(frozen=True)
class Syntax:
    """What is needed to spell a type at one place in one crate."""

    # rustdoc's table from an item's number to where it is defined.
    definitions: Json
    # For each item of our crates, from where it is defined to a public path.
    public: dict[ItemPath, str]
    ours: frozenset[str]
    # What stands for `Self`, and for an elided lifetime.
    self_type: str = "Self"
    elided: str = "'_"

    def name(self, number: int) -> str:
        if str(number) not in self.definitions:
            raise UnnameableError(f"item {number}")
        defined = tuple(self.definitions[str(number)]["path"])
        if defined in self.public:
            return self.public[defined]
        if defined[0] in self.ours:
            raise UnnameableError("::".join(defined))
        crate, *modules, name = defined
        parts = [FACADES.get(crate, crate), *modules]
        known = [n for n in (3, 2) if "::".join(parts[:n]) in PUBLIC_MODULES]
        return "::".join([*parts[: known[0] if known else 1 + (parts[0] == "std")], name])

    def lifetime(self, lifetime: str | None) -> str:
        return self.elided if lifetime is None or lifetime == "'_" else lifetime

    def path(self, path: Json, more: tuple[str, ...] = ()) -> str:
        return self.name(path["id"]) + self.arguments(path["args"], more)

    def arguments(self, arguments: Json, more: tuple[str, ...] = ()) -> str:
        parts: list[str] = []
        match arguments:
            case {"parenthesized": {"inputs": inputs, "output": output}}:
                return self.signature(inputs, output)
            case {"angle_bracketed": {"args": plain, "constraints": constraints}}:
                parts = [*map(self.argument, plain), *map(self.constraint, constraints)]
        return angled([*parts, *more])

    def argument(self, argument: Json) -> str:
        match argument:
            case {"lifetime": lifetime}:
                return self.lifetime(lifetime)
            case {"const": constant}:
                return str(constant["expr"])
        return self.type(argument["type"])

    def constraint(self, constraint: Json) -> str:
        if "equality" in constraint["binding"]:
            return f"{constraint['name']} = {self.type(constraint['binding']['equality']['type'])}"
        return f"{constraint['name']}: {self.bounds(constraint['binding']['constraint'])}"

    def signature(self, inputs: Json, output: Json) -> str:
        """The brackets and result of a closure or function pointer, which elides for itself."""
        inner = Syntax(self.definitions, self.public, self.ours, self.self_type)
        result = f" -> {inner.type(output)}" if output else ""
        return f"({', '.join(map(inner.type, inputs))}){result}"

    def type(self, type_: Json) -> str:
        ((kind, it),) = type_.items()
        match kind:
            case "resolved_path":
                return self.path(it)
            case "generic":
                return self.self_type if it == "Self" else str(it)
            case "primitive":
                return "!" if it == "never" else str(it)
            case "tuple":
                return f"({', '.join(map(self.type, it))}{',' * (len(it) == 1)})"
            case "slice":
                return f"[{self.type(it)}]"
            case "array":
                return f"[{self.type(it['type'])}; {it['len']}]"
            case "borrowed_ref":
                lifetime = f"{self.lifetime(it['lifetime'])} ".removeprefix("'_ ")
                return f"&{lifetime}{'mut ' * it['is_mutable']}{self.pointee(it['type'])}"
            case "raw_pointer":
                return f"*{'mut' if it['is_mutable'] else 'const'} {self.pointee(it['type'])}"
            case "impl_trait":
                return f"impl {self.bounds(it)}"
            case "dyn_trait":
                traits = [self.binder(one) + self.path(one["trait"]) for one in it["traits"]]
                lifetimes = [self.lifetime(it["lifetime"])] if it["lifetime"] else []
                return f"dyn {' + '.join(traits + lifetimes)}"
            case "function_pointer":
                inputs = [input_ for _, input_ in it["sig"]["inputs"]]
                start = self.binder(it) + qualifiers(it["header"])
                return f"{start}fn{self.signature(inputs, it['sig']['output'])}"
            case "qualified_path":
                owner = self.type(it["self_type"])
                if it["trait"] and it["trait"]["path"]:
                    owner = f"<{owner} as {self.path(it['trait'])}>"
                return f"{owner}::{it['name']}{self.arguments(it['args'])}"
        raise NotImplementedError(f"a type of the kind {kind}")

    def pointee(self, type_: Json) -> str:
        is_sum = "dyn_trait" in type_ or "impl_trait" in type_
        return f"({self.type(type_)})" if is_sum else self.type(type_)

    def binder(self, owner: Json) -> str:
        names = [parameter["name"] for parameter in owner["generic_params"]]
        return f"for{angled(names)} " if names else ""

    def bounds(self, bounds: Json) -> str:
        return " + ".join(map(self.bound, bounds))

    def bound(self, bound: Json) -> str:
        match bound:
            case {"outlives": lifetime}:
                return self.lifetime(lifetime)
            case {"use": captured}:
                return f"use<{', '.join(map(self.captured, captured))}>"
        it = bound["trait_bound"]
        return f"{self.binder(it)}{'?' * (it['modifier'] == 'maybe')}{self.path(it['trait'])}"

    def captured(self, captured: Json) -> str:
        ((_, name),) = captured.items()
        return self.lifetime(name)

    def parameters(self, generics: Json) -> list[str]:
        """The declaration of each generic parameter."""
        return [self.parameter(one["name"], one["kind"]) for one in declared(generics)]

    def parameter(self, name: str, kind: Json) -> str:
        if "const" in kind:
            return f"const {name}: {self.type(kind['const']['type'])}"
        if "type" in kind:
            return f"{name}: {self.bounds(kind['type']['bounds'])}".removesuffix(": ")
        return f"{name}: {' + '.join(kind['lifetime']['outlives'])}".removesuffix(": ")

    def predicates(self, generics: Json) -> list[str]:
        return [self.predicate(one) for one in generics["where_predicates"]]

    def predicate(self, predicate: Json) -> str:
        if it := predicate.get("lifetime_predicate"):
            return f"{it['lifetime']}: {' + '.join(it['outlives'])}"
        it = predicate["bound_predicate"]
        return f"{self.binder(it)}{self.type(it['type'])}: {self.bounds(it['bounds'])}"


def declared(generics: Json) -> list[Json]:
    """The generic parameters, but for those that stand for an `impl Trait` argument."""
    return [p for p in generics["params"] if not p["kind"].get("type", {}).get("is_synthetic")]


def names(generics: Json) -> list[str]:
    return [parameter["name"] for parameter in declared(generics)]


def angled(parts: list[str]) -> str:
    return f"<{', '.join(parts)}>" if parts else ""


def qualifiers(header: Json) -> str:
    abi = "" if header["abi"] == "Rust" else f'extern "{next(iter(header["abi"]))}" '
    return "".join(f"{word} " for word in ("const", "unsafe") if header[f"is_{word}"]) + abi
