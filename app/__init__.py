"""Commensura: seismic assessment and retrofit decisions after SIA 269/8."""

__version__ = "0.1.0"
