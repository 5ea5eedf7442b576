<script setup lang="ts">
import { NButton } from 'naive-ui'
import type { Component } from 'vue'
import type { Failure } from '../../main/service/api.ts'
import { linkTo } from '../shell/navigation.ts'
import EmptyState from './EmptyState.vue'

/** A whole screen that has nothing to show, and the way to the screen `to`, where that is mended. */
defineProps<{ icon: Component; title: string; text: string; to: string; action: string; failure?: Failure }>()
</script>

<template>
  <div class="screen">
    <h1 class="unseen">{{ title }}</h1>
    <EmptyState :icon="icon" :title="failure?.cause ?? title" :text="failure?.mend ?? text">
      <NButton tag="a" type="primary" :href="linkTo(to)">{{ action }}</NButton>
    </EmptyState>
  </div>
</template>
