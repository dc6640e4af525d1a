protoc_c = find_program('protoc-c')

proto_names = [
  'b1700_control',
  'b1700_mcp',
  'cdc6600_cpu',
  'cdc6600_event',
  'chippewa_state',
  'datanet',
  'device',
  'control',
  'event',
  'ge635_cpu',
  'ge635_event',
  'ge635_ioc',
  'gecos',
  'installation',
  'stretch_event',
  'stretch_state',
  'switch',
  'wire',
]

proto_files = []
foreach name : proto_names
  proto_files += files(name + '.proto')
endforeach

proto_sources = []
proto_headers = []
foreach name : proto_names
  generated = custom_target(
    name + '.pb-c',
    input: name + '.proto',
    output: [name + '.pb-c.c', name + '.pb-c.h'],
    depend_files: proto_files,
    command: [protoc_c, '--proto_path=@SOURCE_ROOT@', '--c_out=@BUILD_ROOT@',
              '@SOURCE_ROOT@/proto/' + name + '.proto'],
  )
  proto_sources += generated[0]
  proto_headers += generated[1]
endforeach

proto_dep = declare_dependency(
  link_with: static_library('proto', proto_sources, proto_headers,
                            include_directories: top, dependencies: protobuf_c),
  sources: proto_headers,
  include_directories: top,
  dependencies: protobuf_c,
)
