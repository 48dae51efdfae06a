"""Seismic traces, and what is computed from wells to match them."""

from lithostep.seismic.traces import TraceChoice, Traces

__all__ = ["TraceChoice", "Traces"]
