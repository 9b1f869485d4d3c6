"""The child process of `channel_files`: a file on standard input, its arrays on standard output."""

from importlib import import_module

from .channel_files import Contents, check_size
from .isolation import serve


def _read(data: bytes, format: str, most_values: int, most_channels: int) -> bytes:
    contents: Contents = import_module(f"{__package__}.{format}").read(data, most_values)
    channels = [channel for group in contents.groups for channel in group.channels]
    check_size(sum(len(channel.values) for channel in channels), most_values)
    check_size(len(channels), most_channels, "channels")
    return contents.packed()


def main() -> None:
    serve(_read)
