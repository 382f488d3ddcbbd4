"""GraphML networks. Read here, since networkx would reorder the edges."""

import io
import re
from pathlib import Path
from xml.etree.ElementTree import ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import iterparse

from ..errors import InputError, brief
from .files import MAX_NESTING, read_bytes, read_text
from .network import MAX_EDGES, NetworkFile


def read_graphml(path: str | Path) -> NetworkFile:
    try:
        try:
            return _parse(io.BytesIO(read_bytes(path)), path)
        except (DefusedXmlException, InputError):
            raise
        except (ParseError, LookupError, ValueError):
            # The parser lacks multi-byte code pages, and an editor may have changed the encoding
            # and left the declaration as it was.
            text = re.sub(r"\A(\s*)<\?xml[^>]*\?>", r"\1", read_text(path))
            return _parse(io.BytesIO(text.encode(errors="replace")), path)
    except DefusedXmlException:
        raise InputError(f"{path} declares XML entities, which are not allowed") from None
    except InputError:
        raise
    except (ParseError, LookupError, ValueError) as error:
        raise InputError(f"{path} is not well-formed XML: {error}") from None


def _parse(file: io.BytesIO, path: str | Path) -> NetworkFile:
    edges: list[tuple[str, str]] = []
    nodes, defaults, depth, graphs = set(), list[bool](), 0, 0
    for event, element in iterparse(file, events=("start", "end")):
        tag = element.tag.rpartition("}")[2]
        depth += 1 if event == "start" else -1
        if event == "end":
            if tag == "graph":
                defaults.pop()
            element.clear()
        elif depth > MAX_NESTING:
            raise InputError(f"{path} is nested more than {MAX_NESTING} deep")
        elif depth == 1 and tag != "graphml":
            raise InputError(f"{path} is XML but not GraphML: it starts with {brief(tag)}")
        elif tag == "graph":
            if (graphs := graphs + (not defaults)) > 1:
                raise InputError(f"{path} holds more than one graph")
            defaults.append(element.get("edgedefault", "directed").strip() == "directed")
        elif tag == "hyperedge":
            raise InputError(f"{path} has a hyperedge, which a network cannot have")
        elif tag == "node":
            nodes.add(element.get("id"))
        elif tag == "edge" and defaults:
            place = f"{path}: edge {len(edges)}"
            source, target = element.get("source"), element.get("target")
            if not source or not target:
                raise InputError(f"{place} needs a source and a target")
            if element.get("directed", str(defaults[-1])).strip().lower() not in ("true", "1"):
                raise InputError(f'{place} is undirected; a network needs edgedefault="directed"')
            edges.append((source, target))
            if len(edges) > MAX_EDGES:
                return NetworkFile(edges)
    for index, edge in enumerate(edges):
        if nodes and (unknown := [end for end in edge if end not in nodes]):
            raise InputError(f"{path}: edge {index} ends at {brief(unknown[0])}, which is no node")
    return NetworkFile(edges)
