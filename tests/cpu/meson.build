cpu_vectors_sources = files('vectors_cdc6600.c', 'vectors_ge635.c', 'vectors_main.c')
cpu_kernel_sources = files('kernel_main.c', 'kernels.c')

suites += {
  'cpu': files('bench.c', 'equivalence.c', 'instructions.c', 'kernels.c', 'program.c', 'unit.c',
               'vector_files.c', 'vectors_cdc6600.c'),
  'ge635': files('ge635_equivalence.c', 'ge635_instructions.c', 'ge635_vector_files.c',
                 'kernels.c'),
}
