"""Wall axes from a DXF file: `reading.read_drawing`, then `walls.walls_of`.

The modules that need ezdxf load with the first file, since importing it takes half a second and
makes a list of the system's fonts.
"""
